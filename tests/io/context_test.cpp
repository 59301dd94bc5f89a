#include "bddstream/context.hpp"

#include <doctest/doctest.h>

#include <optional>
#include <string>

#include "bddstream/deep_stack.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/temp_file.hpp"

namespace bddstream::test {
namespace {

constexpr std::size_t kMegabyte = 1 << 20;

TEST_CASE("each context has its own budget, stop request and temporary folder") {
  const std::string usual_folder = temp_directory();
  const Context context;
  {
    const Context::Scope scope(context);
    budget::set_limit(kMegabyte);
    set_temp_directory("elsewhere");
    CHECK_THROWS_AS(PageArray<char>(2 * kMegabyte), OverBudget);
  }
  context.request_stop(StopReason::timeout);
  CHECK_NOTHROW(PageArray<char>(2 * kMegabyte));
  CHECK(stop_requested() == StopReason::none);
  CHECK(temp_directory() == usual_folder);

  const Context::Scope scope(context);
  const auto expect_inherited = [] {
    CHECK(budget::limit() == kMegabyte);
    CHECK(stop_requested() == StopReason::timeout);
    CHECK(temp_directory() == "elsewhere");
  };
  start_thread(expect_inherited).join();
  run_on_deep_stack(expect_inherited);
}

TEST_CASE("memory stays with the context that was charged, even one that nobody holds") {
  const std::size_t before = budget::used();
  std::optional<Context> context(std::in_place);
  const auto used = [&] {
    const Context::Scope scope(*context);
    return budget::used();
  };
  PageArray<char> first;
  PageArray<char> second;
  {
    const Context::Scope scope(*context);
    first.grow(kMegabyte);
    second.grow(kMegabyte);
  }
  first.grow(3 * kMegabyte);
  CHECK(used() == 4 * kMegabyte);
  first.reset();
  CHECK(used() == kMegabyte);
  context.reset();
  second.reset();
  CHECK(budget::used() == before);
}

TEST_CASE("temporary files share the cap on disk, and give their part back") {
  const Context::Scope scope{Context()};
  set_disk_limit(100);
  const std::string bytes(60, 'x');
  TempFile first;
  first.write_at(0, bytes);
  first.write_at(0, bytes);
  {
    TempFile second;
    CHECK_THROWS_AS(second.write_at(0, bytes), Stopped);
    first.clear();
    second.write_at(40, bytes);
    CHECK_THROWS_AS(first.write_at(0, bytes), Stopped);
  }
  CHECK_NOTHROW(first.write_at(0, bytes));
}

TEST_CASE("progress names the open phases, with the statuses of the last poll") {
  const Context context;
  const Context::Scope scope(context);
  CHECK(context.progress().empty());
  int steps = 1;
  const Phase outer("building", [&] { return "step " + std::to_string(steps); });
  CHECK(context.progress() == "building");
  run_on_deep_stack([&] {
    const Phase inner("sifting");
    throw_if_stop_requested();
    steps = 2;
    throw_if_stop_requested();  // Nobody has asked again.
    CHECK(context.progress() == "building: step 1; sifting");
  });
  throw_if_stop_requested();
  CHECK(context.progress() == "building: step 2");
}

TEST_CASE("a paged array gives way to a table that grows beside it") {
  const Context::Scope scope{Context()};
  budget::set_limit(4 * kMegabyte);
  constexpr std::size_t kCount = 3 * kMegabyte / sizeof(std::uint64_t);
  SpillArray<std::uint64_t> paged(cache_allowance());
  PageArray<std::uint64_t> table;
  for (std::size_t at = 0; at < kCount; ++at) {
    table.reach(at);
    paged.set(at, 3 * at);
  }
  std::size_t wrong = 0;
  for (std::size_t at = kCount; at-- > 0;) wrong += paged.get(at) != 3 * at ? 1 : 0;
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace bddstream::test
