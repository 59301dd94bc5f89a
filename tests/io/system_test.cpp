// What the library learns from the system: limits on memory, and forks.

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "bddstream/context.hpp"
#include "bddstream/detail/machine_memory.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/temp_file.hpp"
#include "tests/io/scratch.hpp"

namespace bddstream::test {
namespace {

void put_file(const Scratch& scratch, const std::string& name, const std::string& text) {
  std::filesystem::create_directories(std::filesystem::path(scratch.path(name)).parent_path());
  std::ofstream(scratch.path(name)) << text;
}

TEST_CASE("the limit of a cgroup is the least along its path, in version 2") {
  const Scratch scratch;
  put_file(scratch, "proc/cgroup", "0::/slice/job/step\n");
  put_file(scratch, "proc/mountinfo",
           "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / " + scratch.path("groups") +
               " rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  const auto limit = [&] { return detail::cgroup_memory_limit(scratch.path("proc")); };
  put_file(scratch, "groups/slice/job/step/memory.max", "max\n");
  put_file(scratch, "groups/slice/other/memory.max", "5\n");
  CHECK(limit() == UINT64_MAX);
  put_file(scratch, "groups/slice/memory.max", "9000\n");
  CHECK(limit() == 9000);
  put_file(scratch, "groups/slice/job/memory.high", "7000\n");
  CHECK(limit() == 7000);
  put_file(scratch, "groups/memory.max", "6000\n");
  CHECK(limit() == 6000);
}

TEST_CASE("in version 1, a container may see only a part of the hierarchy") {
  const Scratch scratch;
  put_file(scratch, "proc/cgroup", "5:cpu:/elsewhere\n4:blkio,memory:/pod/box/job\n0::/\n");
  put_file(
      scratch, "proc/mountinfo",
      "30 22 0:26 /pod/box " + scratch.path("groups") + " rw - cgroup cgroup rw,blkio,memory\n");
  const auto limit = [&] { return detail::cgroup_memory_limit(scratch.path("proc")); };
  put_file(scratch, "groups/job/memory.limit_in_bytes", "9000\n");
  CHECK(limit() == 9000);
  put_file(scratch, "groups/memory.stat", "cache 0\nhierarchical_memory_limit 8000\n");
  CHECK(limit() == 8000);
}

TEST_CASE("what cannot go to disk may pass a default budget, and tables then still have room") {
  const Context::Scope scope{Context()};
  budget::set_default();
  const std::size_t limit = budget::limit();
  CHECK(limit <= detail::machine_memory() / 4);
  CHECK_THROWS_AS(budget::Reservation(limit + 1), OverBudget);
  budget::charge(2 * limit);
  CHECK(budget::available() == limit / 2);
  CHECK_THROWS_AS(budget::charge(2 * limit), OverBudget);
  budget::release(2 * limit);

  budget::set_limit(limit);
  CHECK_THROWS_AS(budget::charge(limit + 1), OverBudget);
}

TEST_CASE("after a fork, neither process sees what the other writes to a temporary file") {
  constexpr std::uint64_t kFar = std::uint64_t{1} << 30;
  const auto text_at = [](const TempFile& file, std::uint64_t offset) {
    std::string text(3, ' ');
    file.read_at(offset, text);
    return text;
  };
  TempFile rewritten;
  TempFile cleared;
  for (TempFile* file : {&rewritten, &cleared}) file->write_at(0, std::string("old"));
  rewritten.write_at(kFar, std::string("far"));

  std::array<int, 2> turn{};
  REQUIRE(pipe(turn.data()) == 0);
  const pid_t child = fork();
  if (child == 0) {
    char ready = 0;
    const bool kept = read(turn[0], &ready, 1) == 1 && text_at(rewritten, 0) == "old" &&
                      text_at(cleared, 0) == "old";
    rewritten.write_at(kFar, std::string("own"));
    _exit(kept && text_at(rewritten, kFar) == "own" && text_at(rewritten, 0) == "old" ? 0 : 1);
  }
  rewritten.write_at(0, std::string("new"));
  cleared.clear();
  int status = -1;
  REQUIRE(write(turn[1], "!", 1) == 1);
  waitpid(child, &status, 0);
  for (const int end : turn) close(end);
  CHECK(status == 0);
  CHECK(text_at(rewritten, 0) == "new");
  CHECK(text_at(rewritten, kFar) == "far");
}

}  // namespace
}  // namespace bddstream::test
