#include "tests/support/stream_model.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

#include "bddstream/stop.hpp"

#include "tests/support/rule_table.hpp"

namespace bddstream::model {
namespace {

Table complement_of(Table table) {
  for (char& value : table) value ^= 1;
  return table;
}

/// Drops the top variables that the function does not depend on, so that it has one spelling.
std::string_view essential_part(std::string_view table) {
  while (table.size() > 1 && table.substr(0, table.size() / 2) == table.substr(table.size() / 2)) {
    table.remove_suffix(table.size() / 2);
  }
  return table;
}

/// The writing rule, word for word, with truth tables for the names of nodes.
class PlainWriter {
 public:
  explicit PlainWriter(std::uint64_t max_id) : saved_(max_id, "0") {}

  /// `table` has sign 0.
  std::optional<std::uint64_t> write(const Table& table) {
    if (const auto known = saved_.find(Table(essential_part(table)))) {
      if (!text_.empty() && std::isdigit(text_.back()) != 0) text_ += ' ';
      text_ += std::to_string(*known);
      return known;
    }
    const Table low = table.substr(0, table.size() / 2);
    Table high = table.substr(table.size() / 2);
    text_ += '(';
    const auto low_id = write(low);
    if (low == high && low_id) {
      text_ += ')';
      return low_id;
    }
    const std::uint64_t low_birth = low_id ? saved_.birth_of(*low_id) : 0;
    if (high.front() == '1') {
      text_ += '~';
      high = complement_of(high);
    }
    const auto high_id = write(high);
    text_ += ')';
    if (!low_id || !high_id || saved_.birth_of(*low_id) != low_birth) return std::nullopt;
    const auto id = saved_.save(table, *low_id, *high_id);
    if (id) text_ += ':' + std::to_string(*id);
    return id;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  RuleTable<Table> saved_;
  std::string text_;
};

/// Appends the values of `f` over the levels from `level` to `vars`.
void append_values(Reader& reader, Edge f, Level level, Level vars, Table& values) {
  if (f.is_constant()) {
    values.append(std::size_t{1} << (vars + 1 - level), f.sign() ? '1' : '0');
  } else if (f.level() > level) {
    const std::size_t start = values.size();
    append_values(reader, f, level + 1, vars, values);
    values += values.substr(start);
  } else if (f.is_unread()) {
    append_values(reader, reader.low(f), level + 1, vars, values);
    append_values(reader, reader.high(f), level + 1, vars, values);
    reader.close(f);
  } else {
    const Cofactors children = reader.cofactors(f);
    append_values(reader, children.low, level + 1, vars, values);
    append_values(reader, children.high, level + 1, vars, values);
  }
}

}  // namespace

Table table_of(int vars, const std::function<bool(std::uint64_t)>& value) {
  Table table;
  for (std::uint64_t at = 0; at >> vars == 0; ++at) table += value(at) ? '1' : '0';
  return table;
}

Table random_table(int vars, std::mt19937& random) {
  std::vector<Table> pool{"0", "1"};
  const std::size_t width = 1 + random() % 12;
  for (int level = 0; level < vars; ++level) {
    std::vector<Table> above;
    while (above.size() < width) {
      const Table& low = pool[random() % pool.size()];
      const Table& other = pool[random() % pool.size()];
      const auto choice = random() % 8;
      above.push_back(low + (choice == 0   ? low
                             : choice == 1 ? Table(low.size(), '0')
                             : choice < 4  ? complement_of(other)
                                           : other));
    }
    pool = above;
  }
  return pool[random() % pool.size()];
}

Table spread(const Table& table, const std::vector<Level>& levels, int vars) {
  return table_of(vars, [&](std::uint64_t assignment) {
    std::uint64_t at = 0;
    for (const Level level : levels) at = at << 1 | (assignment >> (vars - level) & 1);
    return table[at] == '1';
  });
}

std::string plain_stream(const Table& table, std::uint64_t max_id) {
  const bool sign = table.front() == '1';
  PlainWriter writer(max_id);
  writer.write(sign ? complement_of(table) : table);
  return std::to_string(max_id) + (sign ? "\n~" : "\n") + writer.text() + ".\n";
}

Table read_table(Reader& reader, int vars) {
  Table values;
  try {
    append_values(reader, reader.root(), 1, vars, values);
    reader.finish();
  } catch (const Stopped&) {
    values.resize(std::size_t{1} << vars, '?');
  }
  return values;
}

Table read_table(const std::string& stream, int vars, const ReaderOptions& options) {
  Reader reader(Input::from_string(stream), options);
  return read_table(reader, vars);
}

}  // namespace bddstream::model
