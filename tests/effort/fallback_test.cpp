#include "libcompile/effort/fallback.hpp"

#include <doctest/doctest.h>

#include <string>

#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::effort::test {
namespace {

/// Notes each turn, and ends with its name once a turn has `needed` steps.
auto needing(Steps needed, char name, std::string& turns) {
  return [=, &turns](Steps steps) -> Outcome<char> {
    turns += name + (steps == kNoStepLimit ? "*" : std::to_string(steps)) + ' ';
    if (steps < needed) return Shortfall::too_long;
    return name;
  };
}

/// Pairs of equal variables, in the order that is worst for them.
sbdd::Bdd far_pairs(const sbdd::Manager& manager) {
  const sbdd::Var half = manager.variables() / 2;
  sbdd::Bdd f = manager.constant(true);
  for (sbdd::Var v = 0; v < half; ++v) f &= ~(manager.variable(v) ^ manager.variable(v + half));
  return f;
}

}  // namespace

TEST_CASE("an attempt tells too large from too long, and lets a stop pass") {
  const sbdd::Manager manager(32);
  const auto within = [&](Steps steps, std::size_t nodes) {
    const ManagerLimits limits(manager, steps, nodes);
    return attempt([&] { return count(far_pairs(manager)); });
  };
  CHECK(within(1000, sbdd::kNoNodeLimit).is(Shortfall::too_long));
  CHECK(within(kNoStepLimit, 1000).is(Shortfall::too_large));
  CHECK_THROWS_AS(*within(kNoStepLimit, 1000), sbdd::NodeLimit);
  CHECK(count(far_pairs(manager)) == 65536);
  CHECK_THROWS_AS((void)attempt([] { throw Stopped(StopReason::timeout); }), Stopped);
}

TEST_CASE("the first method that does not fall short gives the result") {
  const auto large = []() -> int { throw OverBudget(); };
  const auto slow = []() -> Outcome<int> { return Shortfall::too_long; };
  CHECK(fall_back(
            large, slow, [] { return 3; }, large) == 3);
  CHECK_THROWS_AS(fall_back(slow, large), OverBudget);
  CHECK_THROWS_AS(fall_back(large, slow), TooLong);
}

TEST_CASE("a portfolio gives growing shares, by weight, until one candidate ends") {
  std::string turns;
  Portfolio<char> portfolio;
  portfolio.add(needing(1000, 'a', turns));
  portfolio.add([](Steps) -> Outcome<char> { throw OverBudget(); });
  portfolio.add(needing(50, 'c', turns), 0.5);
  CHECK(*portfolio.run({.first = 10}) == 'c');
  CHECK(turns == "a10 c5 a40 c20 a160 c80 ");
  turns.clear();
  CHECK(portfolio.run({.first = 10, .most = 30}).is(Shortfall::too_long));
  CHECK(turns == "a10 c5 a30 c15 ");
}

TEST_CASE("the last candidate left gets all the effort, and none left is too large") {
  std::string turns;
  Portfolio<char> portfolio;
  portfolio.add([](Steps) -> Outcome<char> { throw sbdd::NodeLimit(); });
  CHECK_THROWS_AS(*portfolio.run(), sbdd::NodeLimit);
  portfolio.add(needing(1'000'000'000, 'b', turns));
  CHECK(*portfolio.run() == 'b');
  CHECK(turns == "b* ");
}

}  // namespace bddstream::effort::test
