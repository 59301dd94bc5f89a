#include "libformats/convert/dddmp_header.hpp"

#include <algorithm>
#include <map>

#include "bddstream/text.hpp"

namespace bddstream::convert {
namespace {

constexpr std::string_view kDddmpKeys =
    ".ver .mode .varinfo .dd .nnodes .nvars .nsuppvars .varnames .ids .suppvarnames "
    ".orderedvarnames .permids .auxids .nroots .rootids .rootnames .add";

/// What follows this on a line is a `name` line of a stream's header, without its '#'.
constexpr std::string_view kFullNameMark = "# bddstream";

/// The header's words by key. Only what the file really holds takes memory, whatever it declares.
class DddmpFields {
 public:
  explicit DddmpFields(LineReader& lines) : lines_(lines) {
    Field* field = nullptr;
    while (const auto line = lines.next()) {
      std::string_view rest = trim(*line);
      if (rest.starts_with(std::string(kFullNameMark) + " name ")) read_full_name(rest);
      if (rest.empty() || rest.starts_with('#')) continue;
      if (rest.starts_with('.')) {
        const std::string key = to_lower(take_word(rest));
        if (key == ".nodes") return;
        field = &start(key);
      }
      if (field == nullptr) throw lines.error("a DDDMP file starts with .ver");
      for (const std::string_view word : split_words(rest)) field->words.emplace_back(word);
    }
    throw lines.error("the file ends before .nodes");
  }

  [[nodiscard]] const std::map<Level, std::string>& full_names() const { return full_.names; }

  [[nodiscard]] bool has(const std::string& key) const { return fields_.contains(key); }
  [[nodiscard]] std::size_t length(const std::string& key) const {
    return has(key) ? fields_.at(key).words.size() : 0;
  }

  [[nodiscard]] Error error(const std::string& key, const std::string& cause) const {
    return error_at_line(lines_.name(), has(key) ? fields_.at(key).line : lines_.line(),
                         key + ' ' + cause);
  }

  [[nodiscard]] const std::vector<std::string>& words(const std::string& key,
                                                      std::size_t count) const {
    static const std::vector<std::string> none;
    if (length(key) == count) return has(key) ? fields_.at(key).words : none;
    if (!has(key)) throw error(key, "is missing");
    throw error(
        key, "has " + std::to_string(length(key)) + " entries, and needs " + std::to_string(count));
  }

  [[nodiscard]] std::vector<std::int64_t> numbers(const std::string& key, std::size_t count,
                                                  std::int64_t least, std::int64_t most) const {
    std::vector<std::int64_t> values;
    for (const std::string& word : words(key, count)) {
      try {
        values.push_back(parse_dddmp_integer(word));
      } catch (const Error& cause) {
        throw error(key, std::string("is wrong: ") + cause.what());
      }
      if (values.back() < least || values.back() > most) {
        throw error(key, "has " + word + ", which is not from " + std::to_string(least) + " to " +
                             std::to_string(most));
      }
    }
    return values;
  }

  [[nodiscard]] std::int64_t number(const std::string& key, std::int64_t most) const {
    return numbers(key, 1, 0, most).front();
  }

  /// Ids or levels of the support variables.
  [[nodiscard]] std::vector<std::int64_t> distinct(const std::string& key, std::size_t count,
                                                   std::int64_t vars) const {
    std::vector<std::int64_t> values = numbers(key, count, 0, vars - 1);
    std::vector<std::int64_t> sorted = values;
    std::ranges::sort(sorted);
    const auto repeat = std::ranges::adjacent_find(sorted);
    if (repeat != sorted.end()) throw error(key, "has " + std::to_string(*repeat) + " twice");
    return values;
  }

 private:
  struct Field {
    std::uint64_t line;
    std::vector<std::string> words;
  };

  void read_full_name(std::string_view comment) {
    const std::string line = '#' + std::string(comment.substr(kFullNameMark.size()));
    at_line(lines_.name(), lines_.line(), [&] { parse_header_line(line, full_); });
  }

  Field& start(const std::string& key) {
    if (!is_listed(key, kDddmpKeys)) {
      throw lines_.error(quote(key) + " is not a DDDMP keyword; circuits are read by bddbuild");
    }
    const auto [field, is_new] = fields_.try_emplace(key, Field{lines_.line(), {}});
    if (!is_new) throw lines_.error(key + " is given twice");
    return field->second;
  }

  LineReader& lines_;
  std::map<std::string, Field> fields_;
  Header full_;
};

void take_dddmp_names(const DddmpFields& fields, const std::vector<std::int64_t>& ids,
                      const std::vector<std::int64_t>& permids, Header& header) {
  const Level vars = header.vars.value_or(0);
  if (fields.length(".orderedvarnames") > 0) {
    Level level = 0;
    for (const auto& name : fields.words(".orderedvarnames", vars)) header.names[++level] = name;
    return;
  }
  // Version 1.0 calls the support's names .varnames, and version 3.0 lists every variable there.
  const std::string key = fields.has(".suppvarnames") ? ".suppvarnames" : ".varnames";
  if (fields.length(key) == 0) return;
  const bool by_id = key == ".varnames" && fields.length(key) == vars;
  const auto& names = fields.words(key, by_id ? vars : ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    header.names[permids[i] + 1] = names[by_id ? ids[i] : i];
  }
}

/// The file does not say which of the other ids is on which of the other levels, so those are taken
/// in order.
void take_dddmp_ids(const std::vector<std::int64_t>& ids, const std::vector<std::int64_t>& permids,
                    Header& header) {
  if (ids == permids) return;
  const Level vars = header.vars.value_or(0);
  std::vector<bool> taken(vars);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    header.numbers[permids[i] + 1] = ids[i] + 1;
    taken[ids[i]] = true;
  }
  Level free_id = 0;
  for (Level level = 1; level <= vars; ++level) {
    if (header.numbers.contains(level)) continue;
    while (taken[free_id]) ++free_id;
    header.numbers[level] = ++free_id;
  }
}

}  // namespace

std::int64_t parse_dddmp_integer(std::string_view word) {
  const bool negative = word.starts_with('-');
  const auto size = parse_unsigned(word.substr(negative ? 1 : 0));
  if (!size || *size > INT64_MAX) throw Error(quote(word) + " is not a whole number");
  return static_cast<std::int64_t>(*size) * (negative ? -1 : 1);
}

std::string full_name_comments(const std::map<Level, std::string>& names) {
  std::string comments;
  for (const auto& named : names) {
    Header header;
    header.names = {named};
    comments.append(kFullNameMark).append(format_header(header), 1);
  }
  return comments;
}

DddmpHeader read_dddmp_header(LineReader& lines) {
  const DddmpFields fields(lines);
  DddmpHeader header;
  const std::string mode = fields.has(".mode") ? to_lower(fields.words(".mode", 1).front()) : "a";
  if (mode != "a" && mode != "b") throw fields.error(".mode", "is neither A nor B");
  header.binary = mode == "b";
  header.is_numeric = fields.has(".add");

  const std::int64_t nodes = fields.number(".nnodes", std::int64_t{1} << 39);
  const std::int64_t vars = fields.number(".nvars", kMaxLevel);
  const std::int64_t used = fields.number(".nsuppvars", vars);
  const auto ids = fields.distinct(".ids", used, vars);
  const auto permids = fields.has(".permids") ? fields.distinct(".permids", used, vars) : ids;
  header.nodes = nodes;
  header.variables.vars = vars;
  take_dddmp_names(fields, ids, permids, header.variables);
  for (const auto& [level, name] : fields.full_names()) {
    if (level <= vars) header.variables.names[level] = name;
  }
  take_dddmp_ids(ids, permids, header.variables);
  for (const std::int64_t permid : permids) header.support.push_back(permid + 1);
  std::ranges::sort(header.support);

  header.roots = fields.numbers(".rootids", fields.number(".nroots", INT32_MAX), -nodes, nodes);
  if (header.roots.empty()) throw fields.error(".nroots", "is 0, so the file has no function");
  if (std::ranges::count(header.roots, 0) > 0)
    throw fields.error(".rootids", "has 0, which is no node");
  if (fields.length(".rootnames") > 0) {
    header.root_names = fields.words(".rootnames", header.roots.size());
  }
  header.root_names.resize(header.roots.size());
  return header;
}

}  // namespace bddstream::convert
