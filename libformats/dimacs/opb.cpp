#include <algorithm>
#include <cstdlib>
#include <unordered_map>
#include <utility>

#include "bddstream/header.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/dimacs/declared.hpp"
#include "libformats/dimacs/dimacs.hpp"

namespace bddstream::dimacs {
namespace {

bool starts_name(char c) {
  return c == '_' || is_letter(c);
}

bool continues_name(char c) {
  return starts_name(c) || is_digit(c) || std::string_view("[]{}^.").find(c) != std::string::npos;
}

/// The number after `key` in a comment such as "#variable= 5 #constraint= 4".
std::optional<std::uint64_t> declared_size(std::string_view comment, std::string_view key) {
  const std::size_t at = comment.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  comment.remove_prefix(at + key.size());
  return parse_unsigned(take_word(comment));
}

class OpbReader {
 public:
  explicit OpbReader(Input& input) : lines_(input) {}

  Cnf read() {
    if (!more() && !declared_.has_sizes()) throw unexpected("a constraint");
    while (more()) statement();
    number_the_names();
    declared_.check(cnf_.sums.size());
    return std::move(cnf_);
  }

 private:
  using Product = std::vector<std::int32_t>;

  /// Goes on to the next token, and says whether there is one.
  bool more() {
    while ((rest_ = trim(rest_)).empty()) {
      throw_if_stop_requested();
      const auto line = lines_.next();
      if (!line) return false;
      line_start_ = line->data();
      rest_ = trim(*line);
      if (rest_.starts_with('*')) read_comment(std::exchange(rest_, {}).substr(1));
    }
    column_ = rest_.data() - line_start_ + 1;
    return true;
  }

  bool take(std::string_view symbol) {
    if (!more() || to_lower(rest_.substr(0, symbol.size())) != symbol) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  std::string_view take_while(bool (*belongs)(char), std::size_t longest) {
    const std::string_view taken(rest_.begin(), std::ranges::find_if_not(rest_, belongs));
    if (taken.size() > longest) {
      throw error("longer than the limit of " + std::to_string(longest) + " bytes");
    }
    rest_.remove_prefix(taken.size());
    return taken;
  }

  [[nodiscard]] Error error(const std::string& cause) const {
    return error_at_column(lines_.name(), std::max<std::uint64_t>(lines_.line(), 1), column_,
                           cause);
  }

  Error unexpected(const std::string& wanted) {
    return error("expected " + wanted + ", found " +
                 (more() ? quote(take_word(rest_)) : "the end; is the file cut short?"));
  }

  void read_comment(std::string_view comment) {
    const auto variables = declared_size(comment, "#variable=");
    if (variables && !declared_.has_sizes() && products_.empty()) {
      declared_.set_sizes(*variables, declared_size(comment, "#constraint=").value_or(0));
    }
    declared_.read_projection(comment);
  }

  void statement() {
    if (take("soft:") || take("[")) throw error("soft constraints (WBO) are not supported");
    if (const bool maximise = take("max:"); maximise || take("min:")) {
      if (cnf_.objective) throw error("a second objective");
      const std::uint64_t line = lines_.line();
      cnf_.objective = {maximise, terms(), line};
    } else {
      constraint();
    }
    if (!take(";")) throw unexpected("';'");
  }

  void constraint() {
    std::vector<network::Term> left = terms();
    const bool at_least = take(">");
    const bool at_most = !at_least && take("<");
    const int strict = take("=") ? 0 : 1;
    if (!at_least && !at_most && strict == 1) throw unexpected("a term, '>=', '<=' or '='");
    const int sign = take_sign();
    const std::optional<mpz_class> digits = take_number();
    if (!digits) throw unexpected("a whole number");
    std::optional<mpz_class> least;
    std::optional<mpz_class> most;
    if (!at_most) least = sign * *digits + strict;
    if (!at_least) most = sign * *digits - strict;
    cnf_.sums.emplace_back(std::move(left), least, most);
  }

  int take_sign() {
    if (take("-")) return -1;
    take("+");
    return 1;
  }

  std::optional<mpz_class> take_number() {
    if (!more() || !is_digit(rest_[0])) return std::nullopt;
    return mpz_class(std::string(take_while(is_digit, network::kLongestNumber)), 10);
  }

  bool at_literal() { return more() && (rest_[0] == '~' || starts_name(rest_[0])); }

  std::vector<network::Term> terms() {
    std::vector<network::Term> all;
    while (at_literal() || (more() && (rest_[0] == '+' || rest_[0] == '-' || is_digit(rest_[0])))) {
      const int sign = take_sign();
      const mpz_class weight = sign * take_number().value_or(1);
      take("*");
      all.push_back({weight, product()});
    }
    return all;
  }

  network::Signal product() {
    Product factors;
    do {
      const bool negated = take("~");
      factors.push_back(negated ? -variable() : variable());
    } while (take("*") || at_literal());
    const bool negated = factors.size() == 1 && factors[0] < 0;
    if (negated) factors[0] = -factors[0];
    std::ranges::sort(factors);
    const auto [entry, is_new] = node_of_.try_emplace(factors, products_.size() + 1);
    if (is_new) products_.push_back(std::move(factors));
    return network::Signal(entry->second, negated);
  }

  /// N for xN. Until the end, other names have numbers above kMaxLevel.
  std::int32_t variable() {
    if (!more() || !starts_name(rest_[0])) throw unexpected("a variable");
    const std::string_view name = take_while(continues_name, kLongestName);
    if ((name[0] | 0x20) != 'x' || name.size() == 1 || !all_numbers(name.substr(1))) {
      const auto [entry, is_new] =
          by_name_.try_emplace(std::string(name), kMaxLevel + 1 + names_.size());
      if (is_new) names_.emplace_back(name);
      return entry->second;
    }
    const std::uint64_t number = parse_unsigned(name.substr(1)).value_or(UINT64_MAX);
    if (declared_.has_sizes() && number > cnf_.variables) throw error(declared_.undeclared(name));
    if (number == 0 || number > kMaxLevel) {
      throw error(quote(name) + " is no variable: they run from x1 to x" +
                  std::to_string(kMaxLevel));
    }
    if (number >= numbered_.size()) numbered_.resize(number + 1);
    numbered_[number] = true;
    return static_cast<std::int32_t>(number);
  }

  /// Names take the lowest numbers that no xN has.
  void number_the_names() {
    std::vector<std::int32_t> numbers;
    std::uint32_t last = 0;
    for (std::string& name : names_) {
      while (++last < numbered_.size() && numbered_[last]) continue;
      numbers.push_back(static_cast<std::int32_t>(last));
      cnf_.names[last] = std::move(name);
    }
    cnf_.variables = std::max<std::size_t>({cnf_.variables, last, numbered_.size() - 1});
    if (cnf_.variables > kMaxLevel) throw error(over_limit(kMaxLevel, "variables"));
    for (Product& factors : products_) {
      for (std::int32_t& literal : factors) {
        const std::uint32_t variable = std::abs(literal);
        if (variable > kMaxLevel)
          literal = (literal < 0 ? -1 : 1) * numbers[variable - kMaxLevel - 1];
      }
      cnf_.products.push_back(factors);
    }
  }

  LineReader lines_;
  const char* line_start_ = nullptr;
  std::string_view rest_;
  std::size_t column_ = 1;
  Cnf cnf_;
  Declared declared_{lines_, cnf_, "constraints"};
  std::vector<Product> products_;
  std::map<Product, network::Node> node_of_;
  std::vector<bool> numbered_{false};  // By N: whether xN occurs.
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::int32_t> by_name_;
};

}  // namespace

Cnf read_opb(Input& input) {
  return OpbReader(input).read();
}

}  // namespace bddstream::dimacs
