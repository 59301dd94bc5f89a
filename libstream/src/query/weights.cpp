#include "bddstream/weights.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"

namespace bddstream {
namespace {

constexpr std::uint64_t kLargestDecimalExponent = 9999;
constexpr std::size_t kLongestNumber = 10000;

bool take_minus(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<mpq_class> parse_decimal(std::string_view text) {
  const bool negative = take_minus(text);
  std::int64_t exponent = 0;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    std::string_view power = text.substr(e + 1);
    const bool small = take_minus(power);
    const auto size = parse_unsigned(power);
    if (!size || *size > kLargestDecimalExponent) return std::nullopt;
    exponent = static_cast<std::int64_t>(*size) * (small ? -1 : 1);
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;

  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::abs(exponent));
  mpq_class value(mpz_class(digits, 10));
  if (negative) value = -value;
  return exponent < 0 ? mpq_class(value / scale) : mpq_class(value * scale);
}

mpq_class parse_weight(std::string_view text) {
  if (text.size() > kLongestNumber) throw Error("a number has more than 10000 characters");
  const std::size_t slash = text.find('/');
  const auto above = parse_decimal(text.substr(0, slash));
  const auto below =
      slash == std::string_view::npos ? mpq_class(1) : parse_decimal(text.substr(slash + 1));
  if (!above || !below || *below == 0) {
    throw Error(quote(text) + " is not a number such as 2, 0.25, 1/3 or 1e-9 (up to e9999)");
  }
  return *above / *below;
}

class WeightFile {
 public:
  WeightFile(Input& input, const Header& header, bool costs)
      : lines_(input), variables_(header), costs_(costs) {}

  Weights read() {
    while (const auto line = lines_.next()) {
      throw_if_stop_requested();
      take(trim(*line));
    }
    if (form_ == Form::undecided) decide(Form::list);
    return completed();
  }

 private:
  enum class Form { undecided, list, dimacs };

  struct Entry {
    std::array<std::optional<mpq_class>, 2> given;
    std::uint64_t line = 0;
  };

  /// A line that starts with "c" is a DIMACS comment or the weight of a variable called c, so such
  /// lines wait until another tells which form the file has.
  void take(std::string_view line) {
    if (line.empty() || line.starts_with('#')) return;
    if (form_ == Form::undecided) {
      const std::string lower = to_lower(line);
      const auto words = split_words(lower);
      if (is_dimacs_weight(words) || (words.size() > 1 && words[0] == "p" && words[1] == "cnf")) {
        decide(Form::dimacs);
      } else if (lower.starts_with('c')) {
        waiting_.emplace_back(lines_.line(), line);
        return;
      } else {
        decide(Form::list);
      }
    }
    parse(line, lines_.line());
  }

  void decide(Form form) {
    form_ = form;
    for (const auto& [number, line] : waiting_) parse(line, number);
    waiting_ = {};
  }

  void parse(std::string_view line, std::uint64_t number) {
    line_ = number;
    try {
      form_ == Form::dimacs ? parse_dimacs(line) : parse_list(line);
    } catch (const Error& error) {
      throw error_at_line(lines_.name(), number, error.what());
    }
  }

  static bool is_dimacs_weight(const std::vector<std::string_view>& words) {
    return words.size() > 2 && words[0] == "c" && words[1] == "p" && words[2] == "weight";
  }

  void parse_dimacs(std::string_view line) {
    if (is_digit(line.front()) || line.front() == '-') return;
    const std::string lower = to_lower(line);
    const auto words = split_words(lower);
    const bool short_form = words[0] == "w";
    if (!short_form && !is_dimacs_weight(words)) return;
    const std::size_t first = short_form ? 1 : 3;
    const std::size_t given = words.size() - first;
    if (given != 2 && (given != 3 || words.back() != "0")) {
      throw Error("a weight line needs a literal and a weight");
    }
    std::string_view literal = words[first];
    const bool negative = take_minus(literal);
    const auto number = parse_unsigned(literal);
    if (!number || *number == 0) throw Error(quote(words[first]) + " is not a literal");
    const mpq_class weight = parse_weight(words[first + 1]);

    // Cachet writes -1 for "no weight". A number that no level has was projected away.
    if (short_form && weight == -1 && !costs_) return;
    if (const auto level = variables_.find_number(*number)) give(*level, !negative, weight);
  }

  void parse_list(std::string_view line) {
    std::string name = take_name(line);
    auto numbers = split_words(line.substr(0, line.find('#')));
    const bool negative = name.find_first_of("-~!") == 0 && !variables_.find_name(name);
    if (numbers.empty() || numbers.size() > (negative ? 1 : 2)) {
      throw Error("expected a variable, its number for 1 and perhaps its number for 0, with " +
                  std::string("spaces between them"));
    }
    const Level level = variables_.level(name.substr(negative ? 1 : 0));
    give(level, !negative, parse_weight(numbers[0]));
    if (numbers.size() == 2) give(level, false, parse_weight(numbers[1]));
  }

  void give(Level level, bool value, const mpq_class& weight) {
    if (weight < 0 && !costs_) throw Error("a weight cannot be negative");
    Entry& entry = entries_[level];
    auto& slot = entry.given[value ? 1 : 0];
    if (slot && *slot != weight) {
      throw Error(quote(variables_.label(level)) + " already has another number for this value");
    }
    slot = weight;
    entry.line = line_;
  }

  Weights completed() {
    Weights weights;
    for (; !entries_.empty(); entries_.erase(entries_.begin())) {
      const auto& [level, entry] = *entries_.begin();
      weights[level] = {filled(entry, 0), filled(entry, 1)};
    }
    return weights;
  }

  [[nodiscard]] mpq_class filled(const Entry& entry, int value) const {
    if (const auto& given = entry.given[value]) return *given;
    if (costs_) return 0;
    mpq_class rest = 1 - entry.given[1 - value].value_or(0);
    if (rest < 0) {
      throw error_at_line(lines_.name(), entry.line,
                          "a weight above 1 needs a weight for the opposite value too");
    }
    return rest;
  }

  LineReader lines_;
  Variables variables_;
  bool costs_;
  Form form_ = Form::undecided;
  std::vector<std::pair<std::uint64_t, std::string>> waiting_;
  std::uint64_t line_ = 0;
  std::map<Level, Entry> entries_;
};

}  // namespace

Weights read_weights(Input& input, const Header& header) {
  return WeightFile(input, header, false).read();
}

Weights read_costs(Input& input, const Header& header) {
  return WeightFile(input, header, true).read();
}

}  // namespace bddstream
