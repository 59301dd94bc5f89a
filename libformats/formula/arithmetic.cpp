// The numbers of a formula. What is not linear is kept as an Operation, until a comparison needs it
// written out as a weighted sum of formulas.

#include <algorithm>
#include <iterator>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "libformats/formula/builder.hpp"

namespace bddstream::formula {
namespace {

/// The shorter list moves, so that nesting costs no more than a chain does.
template <class Item>
void join_lists(std::vector<Item>& to, std::vector<Item>& from) {
  if (to.size() < from.size()) to.swap(from);
  std::ranges::move(from, std::back_inserter(to));
}

}  // namespace

Linear Builder::decimal(const Token& number) {
  const std::size_t point = number.text.find('.');
  if (point == std::string::npos) return {{}, mpz_class(number.text, 10), number.position};
  Linear value{{}, mpz_class(std::string(number.text).erase(point, 1), 10), number.position};
  mpz_ui_pow_ui(value.denominator.get_mpz_t(), 10, number.text.size() - point - 1);
  return value;
}

void Builder::check_digits(const mpz_class& number, Position position) {
  count_operands(1 + mpz_size(number.get_mpz_t()) / 2, position);
  if (mpz_sizeinbase(number.get_mpz_t(), 10) <= network::kLongestNumber + 1) return;
  throw lexer_.error(position, "a product is longer than the limit of " +
                                   std::to_string(network::kLongestNumber) + " digits");
}

/// Leaves the denominator as it is.
void Builder::scale(Linear& number, const mpz_class& factor, Position position) {
  if (factor == 1) return;
  check_digits(number.constant *= factor, position);
  for (network::Term& term : number.terms) check_digits(term.weight *= factor, position);
  for (Multiple& multiple : number.multiples) check_digits(multiple.weight *= factor, position);
}

Linear Builder::add(Linear a, Linear b) {
  count_operands(1, b.position);
  if (a.denominator != b.denominator) {
    const mpz_class common = lcm(a.denominator, b.denominator);
    scale(a, common / a.denominator, b.position);
    scale(b, common / b.denominator, b.position);
    a.denominator = common;
  }
  join_lists(a.terms, b.terms);
  join_lists(a.multiples, b.multiples);
  a.constant += b.constant;
  return a;
}

Linear Builder::subtract(Linear a, Linear b) {
  scale(b, -1, b.position);
  return add(std::move(a), std::move(b));
}

Linear Builder::multiply(Linear a, Linear b, Position position) {
  if (!b.is_constant()) std::swap(a, b);
  if (!b.is_constant()) {
    return operate({Operation::Kind::product, {std::move(b), std::move(a)}}, position);
  }
  scale(a, b.constant, position);
  if (b.denominator != 1) check_digits(a.denominator *= b.denominator, position);
  return a;
}

Linear Builder::operate(Operation operation, Position position) {
  count_operands(1, position);
  formula_.operations.push_back(std::move(operation));
  return {{}, 0, position, {{1, static_cast<std::uint32_t>(formula_.operations.size() - 1)}}};
}

Linear Builder::word(std::span<const Signal> bits, bool is_signed, Position position) {
  Linear number{{}, 0, position};
  for (const Signal bit : bits) {
    number.terms.push_back({mpz_class(1) << number.terms.size(), bit});
    check_digits(number.terms.back().weight, position);
  }
  if (is_signed && !bits.empty()) number.terms.back().weight *= -1;
  return number;
}

/// The same number with no multiples.
Linear Builder::written_out(Linear number) {
  const mpz_class denominator = number.denominator;
  for (const auto& [weight, operation] : std::exchange(number.multiples, {})) {
    if (!written_out_.contains(operation)) {
      Linear result = written_out(formula_.operations[operation], number.position);
      result.constant += network::merge_terms(result.terms);
      formula_.has_long_products |= result.terms.size() > kLongProduct;
      written_out_[operation] = std::move(result);
    }
    count_operands(written_out_[operation].terms.size(), number.position);
    Linear multiple =
        multiply(written_out_[operation], {{}, weight, {}, {}, denominator}, number.position);
    number = add(std::move(number), std::move(multiple));
  }
  return number;
}

Linear Builder::written_out(const Operation& operation, Position position) {
  using Kind = Operation::Kind;
  check_stack();
  const Linear a = written_out(operation.operands.front());
  const Linear b =
      operation.kind == Kind::absolute ? subtract({}, a) : written_out(operation.operands.back());
  if (operation.kind == Kind::product) return distribute(a, b, position);
  if (operation.kind == Kind::choice) return choose(operation.condition, a, b, position);
  return choose(compare(subtract(a, b), operation.kind == Kind::minimum ? "<" : ">"), a, b,
                position);
}

/// The product of two numbers that have no multiples.
Linear Builder::distribute(Linear a, Linear b, Position position) {
  Linear product{{}, 0, position};
  check_digits(product.denominator = a.denominator * b.denominator, position);
  for (Linear* factor : {&a, &b}) {
    factor->constant += network::merge_terms(factor->terms);
    if (factor->constant != 0) factor->terms.push_back({factor->constant, Signal::constant(true)});
  }
  count_operands(a.terms.size() * b.terms.size(), position);
  for (const network::Term& left : a.terms) {
    for (const network::Term& right : b.terms) {
      product.terms.push_back(
          {left.weight * right.weight, gates_.conjoin(left.signal, right.signal)});
      check_digits(product.terms.back().weight, position);
    }
  }
  return product;
}

Linear Builder::choose(Signal condition, Linear then, Linear otherwise, Position position) {
  Linear lead = subtract(std::move(then), otherwise);
  return add(std::move(otherwise), distribute({{{1, condition}}}, std::move(lead), position));
}

Signal Builder::between(std::vector<network::Term> terms, std::optional<mpz_class> least,
                        std::optional<mpz_class> most) {
  count_operands(1, lexer_.peek().position);
  network::Sum sum(std::move(terms), std::move(least), std::move(most));
  if (sum.operands.empty()) return Signal::constant(sum.least <= sum.most);
  if (sum.operands.size() == 1) return sum.operands[0] ^ (sum.most == 0);
  formula_.sums.push_back(std::move(sum));
  return Signal(kFirstSum + formula_.sums.size() - 1);
}

Signal Builder::compare(Linear difference, std::string_view relation) {
  difference = written_out(std::move(difference));
  const mpz_class bound = -difference.constant;
  const int strict = relation.size() == 1 ? 1 : 0;
  std::optional<mpz_class> least;
  std::optional<mpz_class> most;
  if (relation[0] != '<') least = bound + strict;
  if (relation[0] != '>') most = bound - strict;
  return between(std::move(difference.terms), least, most) ^ (relation == "!=");
}

}  // namespace bddstream::formula
