#define ZSTD_STATIC_LINKING_ONLY  // For a custom allocator.
#include <zstd.h>
#include <zstd_errors.h>

#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/symmetric.hpp>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "source.hpp"

namespace bddstream::io {
namespace {

namespace bio = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::streamsize kPackedBlock = 32 << 10;

/// A Boost SymmetricFilter. Boost's own zstd filter takes a cut file for a whole one, and hides
/// the allocation of its window from the memory budget.
class ZstdFrames {
 public:
  using char_type = char;

  explicit ZstdFrames(std::string name) : name_(std::move(name)) {
    if (!context_) throw std::bad_alloc{};
  }

  bool filter(const char*& from, const char* from_end, char*& to, char* to_end, bool input_ended) {
    if (input_ended && from == from_end && between_frames_) return false;
    ZSTD_inBuffer in{from, static_cast<std::size_t>(from_end - from), 0};
    ZSTD_outBuffer out{to, static_cast<std::size_t>(to_end - to), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(result) != 0) fail(result);
    if (input_ended && in.pos == 0 && out.pos == 0) {
      throw Error(name_ + ": the zstd data is cut short");
    }
    between_frames_ = result == 0;
    from += in.pos;
    to += out.pos;
    return true;
  }

  void close() {}

 private:
  static ZSTD_DCtx* create_context() {
    return ZSTD_createDCtx_advanced(
        {[](void*, std::size_t bytes) { return ::operator new(bytes, std::nothrow); },
         [](void*, void* block) { ::operator delete(block); }, nullptr});
  }

  [[noreturn]] void fail(std::size_t result) const {
    const ZSTD_ErrorCode code = ZSTD_getErrorCode(result);
    if (code == ZSTD_error_memory_allocation) throw OverBudget{};
    if (code == ZSTD_error_frameParameter_windowTooLarge) {
      throw Error(name_ + ": the zstd window is over the limit of 128M; unpack it with zstd -d");
    }
    throw Error(name_ + ": the zstd data is corrupt: " + ZSTD_getErrorName(result));
  }

  std::string name_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{create_context(), ZSTD_freeDCtx};
  bool between_frames_ = false;
};

/// A Boost Source that reads once and then reports "would block". A filter would otherwise wait
/// for its whole buffer to fill, while what it has already unpacked could be put to use.
struct OneRead {
  using char_type = char;
  using category = bio::source_tag;

  std::streamsize read(char* bytes, std::streamsize most) {
    if (!std::exchange(allowed, false)) return 0;
    const std::size_t count = source.read({bytes, static_cast<std::size_t>(most)});
    return count == 0 ? -1 : static_cast<std::streamsize>(count);
  }

  Source& source;
  bool allowed;
};

template <class Filter>
class UnpackedSource final : public Source {
 public:
  UnpackedSource(const Filter& filter, std::unique_ptr<Source>& packed, std::string name)
      : filter_(filter), name_(std::move(name)), packed_(std::move(packed)) {}

 private:
  std::size_t fetch(std::span<char> buffer) override {
    try {
      for (bool may_read = false;; may_read = true) {
        OneRead device{*packed_, may_read};
        const std::streamsize count = filter_.read(device, buffer.data(), std::ssize(buffer));
        if (count != 0) return count < 0 ? 0 : static_cast<std::size_t>(count);
      }
    } catch (const bio::gzip_error&) {
      throw Error(name_ + ": the gzip data is cut short or corrupt");
    }
  }

  Filter filter_;
  std::string name_;
  std::unique_ptr<Source> packed_;
};

template <class Filter>
void unpack_with(const Filter& filter, std::unique_ptr<Source>& source, const std::string& name) {
  source = std::make_unique<UnpackedSource<Filter>>(filter, source, name);
}

}  // namespace

void unpack_if_compressed(std::unique_ptr<Source>& source, const std::string& name) {
  constexpr std::string_view kZstdFrame = "\x28\xb5\x2f\xfd";
  constexpr std::string_view kZstdSkippableFrame = "\x50\x2a\x4d\x18";  // pzstd starts with one.
  if (source->starts_with("\x1f\x8b")) {
    unpack_with(bio::gzip_decompressor(bio::gzip::default_window_bits, kPackedBlock), source, name);
  } else if (source->starts_with(kZstdFrame) || source->starts_with(kZstdSkippableFrame)) {
    unpack_with(bio::symmetric_filter<ZstdFrames>(kPackedBlock, name), source, name);
  } else if (source->starts_with("\xfd\x37zXZ\0"sv)) {
    throw Error(name + ": xz files are not read; pipe it through xzcat");
  } else if (source->starts_with("BZh") && source->peek(10).ends_with("1AY&SY")) {
    throw Error(name + ": bzip2 files are not read; pipe it through bzcat");
  }
}

}  // namespace bddstream::io
