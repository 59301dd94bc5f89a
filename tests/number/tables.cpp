#include "tests/number/tables.hpp"

#include <bit>
#include <cctype>

#include "bddstream/detail/exact.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/relay.hpp"
#include "tests/support/rule_table.hpp"

namespace bddstream::model {
namespace {

Values half_of(const Values& values, bool is_high) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  return is_high ? Values(middle, values.end()) : Values(values.begin(), middle);
}

Values shifted(Values values, const mpq_class& by) {
  for (mpq_class& value : values) value += by;
  return values;
}

class ValueSource {
 public:
  ValueSource(int vars, std::mt19937& random, unsigned bits)
      : random_(random), bits_(1 + random() % (bits - vars)), made_(vars + 1) {}

  Values make(int vars) {
    const unsigned way = random_() % 8;
    if (vars == 0 || (way == 0 && random_() % 2 == 0)) return Values(1U << vars, number());
    if (way < 3 && !made_[vars].empty()) return made_[vars][random_() % made_[vars].size()];
    Values values = make(vars - 1);
    const Values high = way == 3 ? values : way == 4 ? shifted(values, number()) : make(vars - 1);
    values.insert(values.end(), high.begin(), high.end());
    made_[vars].push_back(values);
    return values;
  }

 private:
  mpq_class number() {
    mpz_class size = 0;
    for (unsigned bit = random_() % 3 == 0 ? bits_ : 1; bit > 0; --bit)
      size = 2 * size + random_() % 2;
    return random_() % 2 == 0 ? size : -size;
  }

  std::mt19937& random_;
  unsigned bits_;
  std::vector<std::vector<Values>> made_;
};

class PlainNumberWriter {
 public:
  explicit PlainNumberWriter(std::uint64_t max_id) : saved_(max_id, {0}) {}

  /// Writes the first value as a weight, and then the rest as a node.
  std::optional<std::uint64_t> write(const Values& values) {
    if (values[0] != 0) text += (values[0] > 0 ? "+" : "") + values[0].get_str();
    return write_node(shifted(values, -values[0]));
  }

  std::string text;

 private:
  std::optional<std::uint64_t> write_node(const Values& values) {
    Values essential = values;
    while (essential.size() > 1 && half_of(essential, false) == half_of(essential, true)) {
      essential = half_of(essential, false);
    }
    if (const auto known = saved_.find(essential)) {
      if (!text.empty() && std::isdigit(text.back()) != 0) text += ' ';
      text += std::to_string(*known);
      return known;
    }
    text += '(';
    const auto low = write(half_of(values, false));
    if (essential.size() < values.size() && low) {
      text += ')';
      return low;
    }
    const std::uint64_t low_birth = low ? saved_.birth_of(*low) : 0;
    const auto high = write(half_of(values, true));
    text += ')';
    if (!low || !high || saved_.birth_of(*low) != low_birth) return std::nullopt;
    const auto id = saved_.save(values, *low, *high);
    if (id) text += ':' + std::to_string(*id);
    return id;
  }

  RuleTable<Values> saved_;
};

struct ValueWalk {
  Reader& reader;
  Level vars;
  Values values = {};

  [[nodiscard]] bool has_weights() const { return reader.header().denominator.has_value(); }

  mpq_class weight(Int128 numerator) const {
    return detail::to_mpq(numerator, *reader.header().denominator);
  }
  mpq_class weight_before(Edge child) const {
    return has_weights() ? weight(reader.weight_before(child)) : 0;
  }

  void append(Edge f, Level level, const mpq_class& offset) {
    if (f.is_constant()) {
      values.insert(values.end(), std::size_t{1} << (vars + 1 - level),
                    offset + (f.sign() ? 1 : 0));
    } else if (f.level() > level) {
      const std::size_t start = values.size();
      append(f, level + 1, offset);
      for (std::size_t at = start, end = values.size(); at < end; ++at)
        values.push_back(mpq_class(values[at]));
    } else if (f.is_unread()) {
      append(reader.low(f), level + 1, offset);
      const Edge high = reader.high(f);
      append(high, level + 1, offset + weight_before(high));
      reader.close(f);
    } else {
      const Cofactors children = reader.cofactors(f);
      append(children.low, level + 1, offset);
      append(children.high, level + 1, offset + (has_weights() ? weight(reader.weight_of(f)) : 0));
    }
  }
};

template <class Value>
Values tabulate(std::size_t vars, Value value) {
  Values values;
  for (std::size_t row = 0; row < 1U << vars; ++row)
    values.emplace_back(value(assignment_in_row(row, vars)));
  return values;
}

}  // namespace

Values random_values(int vars, std::mt19937& random, unsigned bits) {
  Values values = ValueSource(vars, random, bits).make(vars);
  const int denominator = std::array{1, 1, 1, 10, 3}[random() % 5];
  for (mpq_class& value : values) value /= denominator;
  return values;
}

std::string plain_stream(const Values& values, std::uint64_t max_id) {
  mpz_class denominator = 1;
  for (const mpq_class& value : values) denominator = lcm(denominator, value.get_den());
  Values whole = values;
  for (mpq_class& value : whole) value *= denominator;
  PlainNumberWriter writer(max_id);
  writer.write(whole);
  return "# requires numbers\n" +
         (denominator > 1 ? "# denominator " + denominator.get_str() + '\n' : "") + "# vars " +
         std::to_string(std::countr_zero(values.size())) + '\n' + std::to_string(max_id) + '\n' +
         writer.text + ".\n";
}

Values read_values(const std::string& stream, int vars) {
  Reader reader(Input::from_string(stream), {.accept_cut = true});
  reader.accept_numbers();
  ValueWalk walk{reader, static_cast<Level>(vars)};
  try {
    const Edge root = reader.root();
    walk.append(root, 1, walk.weight_before(root));
    reader.finish();
  } catch (const Stopped&) {
    return walk.values;
  }
  return walk.values;
}

std::vector<bool> assignment_in_row(std::size_t row, std::size_t vars) {
  std::vector<bool> values;
  while (vars-- > 0) values.push_back((row >> vars & 1) != 0);
  return values;
}

Values values_of(const Number& f) {
  return tabulate(f.manager().variables(), [&](const auto& row) { return evaluate(f, row); });
}

Values values_of(const Function& f) {
  return tabulate(f.manager().variables(),
                  [&](const auto& row) { return evaluate(f, row) ? 1 : 0; });
}

Number number_of(const Values& values, FunctionManager& manager) {
  Reader reader(Input::from_string(plain_stream(values, 1000)));
  return read_number(manager, reader);
}

std::string as_binary(const std::string& stream) {
  Reader reader(Input::from_string(stream));
  std::string bytes;
  Output output = Output::to_string(bytes);
  WriterOptions options;
  options.binary = true;
  relay(reader, output, options);
  output.commit();
  return bytes;
}

}  // namespace bddstream::model
