// libFuzzer's entry points. One program holds every target, and --target=NAME picks one.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "fuzz/targets.hpp"

namespace {

constexpr std::size_t kFuzzBudget = std::size_t{256} << 20;

bddstream::fuzz::Target chosen_target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  constexpr std::string_view kFlag = "--target=";
  for (const std::string_view word : std::span(*argv, *argc)) {
    if (word.starts_with(kFlag)) {
      chosen_target = bddstream::fuzz::find_target(word.substr(kFlag.size()));
    }
  }
  if (chosen_target == nullptr) {
    std::fputs("give --target=NAME, where NAME is a folder in fuzz/seeds\n", stderr);
    std::exit(2);
  }
  bddstream::budget::set_limit(kFuzzBudget);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    chosen_target(std::string(data, data + size));
  } catch (const bddstream::Error&) {
    // A refusal is a right answer.
  } catch (const bddstream::OverBudget&) {
  }
  return 0;
}
