// Replaces operator new and GMP's allocator with ones that charge the memory budget.
//
// The budget pays for what malloc takes from the system, not for what it hands out, because a freed
// block in the middle of the heap stays resident. So the heap is charged by its extent, and only
// the blocks outside it, which are mapped one by one, are charged by their size. The heap is
// the whole process's, and so is the budget that pays for it, whichever Context is current.

#include "tools/common/allocation.hpp"

#include <gmp.h>
#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <span>

#include "bddstream/context.hpp"
#include "bddstream/detail/machine_memory.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/output.hpp"
#include "tools/common/command.hpp"
#include "tools/common/console.hpp"

namespace bddstream::tools {
namespace {

std::string gmp_last_words;

/// Which blocks are charged. It is set before any thread starts.
enum class Charge { none, large, all };
Charge charging = Charge::none;

void* gmp_allocate(std::size_t bytes) {
  if (void* block = ::operator new(bytes, std::nothrow)) return block;
  write_to_stderr(gmp_last_words);
  remove_unfinished_outputs();
  _exit(kExitError);
}

void gmp_free(void* block, std::size_t /*bytes*/) {
  ::operator delete(block);
}

void* gmp_reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  void* moved = std::memcpy(gmp_allocate(bytes), block, std::min(old_bytes, bytes));
  gmp_free(block, old_bytes);
  return moved;
}

/// A fault brings in its neighbours too, on some kernels by the megabyte, but never from another
/// mapping. A flag that means nothing for code, set on every other piece, makes each piece one.
void split_mapping(std::uintptr_t first, std::uintptr_t last) {
  constexpr std::uintptr_t kPiece = 32 << 10;
  for (std::uintptr_t piece = first; piece + kPiece < last; piece += 2 * kPiece) {
    madvise(reinterpret_cast<void*>(piece), kPiece, MADV_DONTDUMP);
  }
}

/// The code of the largest commands is more than kProgramMemory, so only what a run uses may be
/// resident. Starting up alone touches more than a megabyte that is never needed again: the
/// loader's, the locale's and the option parser's. What is needed comes back from the page cache.
void hold_only_used_code() {
  const auto forget = [](dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
    const auto page = static_cast<std::uintptr_t>(getpagesize());
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) != 0) continue;
      const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
      const std::uintptr_t first = (start + page - 1) / page * page;
      const std::uintptr_t last = (start + segment.p_filesz) / page * page;
      if (first >= last) continue;
      split_mapping(first, last);
      madvise(reinterpret_cast<void*>(first), last - first, MADV_DONTNEED);
    }
    return 0;
  };
  dl_iterate_phdr(forget, nullptr);
}

void charge_whole_heap() {
  constexpr int kHeapStep = 64 << 10;
  mallopt(M_ARENA_MAX, 1);  // Only the main heap has an extent that is cheap to read.
  mallopt(M_TOP_PAD, kHeapStep);
  mallopt(M_MMAP_THRESHOLD, 2 * kHeapStep);
  mallopt(M_TRIM_THRESHOLD, 4 * kHeapStep);
  hold_only_used_code();
  charging = Charge::all;
}

}  // namespace

void cap_memory(std::size_t bytes) {
  budget::charge(kProgramMemory);
  budget::set_limit(bytes);
  charge_whole_heap();
}

void use_default_budget(std::size_t wanted) {
  // Leaving small blocks uncharged is a fifth quicker where they are many, but needs room to spare.
  constexpr std::size_t kRoomyMachine = std::size_t{2} << 30;
  budget::charge(kProgramMemory);
  budget::set_default(wanted);
  charging = Charge::large;
  if (detail::machine_memory() < kRoomyMachine) charge_whole_heap();
}

void charge_gmp_to_budget(std::string last_words) {
  gmp_last_words = std::move(last_words);
  mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
}

}  // namespace bddstream::tools

#ifndef BDDSTREAM_SANITIZED  // Sanitizers bring an allocator of their own.

namespace {

namespace budget = bddstream::budget;
using bddstream::tools::Charge;
using bddstream::tools::charging;

std::uintptr_t heap_end() {
  return reinterpret_cast<std::uintptr_t>(sbrk(0));
}

/// Where the heap ended before the first allocation.
std::uintptr_t heap_start() {
  static const std::uintptr_t start = heap_end();
  return start;
}

std::mutex heap_mutex;
std::atomic<std::size_t> heap_charged{0};

/// Brings the budget up to date with the heap's extent. Throws OverBudget.
void settle_heap() {
  if (heap_end() - heap_start() == heap_charged.load(std::memory_order_relaxed)) return;
  const bddstream::Context::Scope scope(bddstream::Context::process());
  const std::lock_guard lock(heap_mutex);
  const std::size_t extent = heap_end() - heap_start();
  if (extent > heap_charged) {
    budget::charge(extent - heap_charged);
  } else {
    budget::release(heap_charged - extent);
  }
  heap_charged = extent;
}

bool outside_heap(const void* block) {
  return reinterpret_cast<std::uintptr_t>(block) >= heap_end();
}

constexpr std::size_t kLargeBlock = 1024;

/// Whether the size alone tells that a block is free of charge. Malloc rounds up by less than 64.
bool is_uncharged(std::size_t bytes) {
  return charging != Charge::all && bytes < kLargeBlock - 64;
}

/// What a block is charged by itself, and not as a part of the heap.
std::size_t own_charge(void* block) {
  if (charging == Charge::none || (charging == Charge::all && !outside_heap(block))) return 0;
  const std::size_t bytes = malloc_usable_size(block);
  return charging == Charge::all || bytes >= kLargeBlock ? bytes : 0;
}

void* charged(void* block) {
  if (block == nullptr) throw std::bad_alloc{};
  try {
    if (charging == Charge::all) settle_heap();
    if (const std::size_t bytes = own_charge(block); bytes > 0) {
      const bddstream::Context::Scope scope(bddstream::Context::process());
      budget::charge(bytes);
    }
  } catch (const bddstream::OverBudget&) {
    std::free(block);
    malloc_trim(0);
    throw;
  }
  return block;
}

void discharge(void* block) noexcept {
  if (const std::size_t bytes = own_charge(block); bytes > 0) {
    const bddstream::Context::Scope scope(bddstream::Context::process());
    budget::release(bytes);
  }
  std::free(block);
  if (charging != Charge::all) return;
  if (heap_end() - heap_start() >= heap_charged.load(std::memory_order_relaxed)) return;
  try {
    settle_heap();
  } catch (const bddstream::OverBudget&) {
    // Another thread has just grown the heap, and it is that thread's allocation that fails.
  }
}

}  // namespace

// The standard library's array and nothrow forms call these.

void* operator new(std::size_t bytes) {
  heap_start();
  void* const block = std::malloc(bytes);
  return block != nullptr && is_uncharged(bytes) ? block : charged(block);
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  heap_start();
  return charged(memalign(static_cast<std::size_t>(alignment), bytes));
}

void operator delete(void* block) noexcept {
  discharge(block);
}

void operator delete(void* block, std::size_t bytes) noexcept {
  is_uncharged(bytes) ? std::free(block) : discharge(block);
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  discharge(block);
}

void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  discharge(block);
}

#endif
