#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <boost/iostreams/filter/symmetric.hpp>
#include <climits>
#include <utility>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "source.hpp"

namespace bddstream::detail {
namespace {

namespace bio = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::streamsize kPackedBlock = 32 << 10;

// Boost's stock decompressors lose data without a word: gzip's drops later members after a short
// read, and zstd's takes a cut file for a whole one. These two stand in for them. A step() unpacks
// what it can, throws if that is nothing, and returns whether it has reached the end of a member.

class GzipDecompressor {
 public:
  explicit GzipDecompressor(std::string name) : name_(std::move(name)) {
    constexpr int kGzipWrapper = 16;
    stream_.zalloc = [](void*, uInt count, uInt size) {
      return ::operator new (std::size_t{count} * size, std::nothrow);
    };
    stream_.zfree = [](void*, void* block) { ::operator delete(block); };
    if (inflateInit2(&stream_, MAX_WBITS + kGzipWrapper) != Z_OK) throw OverBudget{};
  }
  GzipDecompressor(const GzipDecompressor&) = delete;
  GzipDecompressor& operator=(const GzipDecompressor&) = delete;
  ~GzipDecompressor() { inflateEnd(&stream_); }

  bool step(const char*& from, const char* from_end, char*& to, char* to_end) {
    if (in_padding_ || (stream_.total_in == 0 && from != from_end && *from == '\0')) {
      return skip_padding(from, from_end);
    }
    stream_.next_in = reinterpret_cast<const Bytef*>(from);
    stream_.avail_in = static_cast<uInt>(from_end - from);
    stream_.next_out = reinterpret_cast<Bytef*>(to);
    stream_.avail_out = static_cast<uInt>(std::min<std::ptrdiff_t>(to_end - to, INT_MAX));
    const int result = inflate(&stream_, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END) fail(result);
    from = reinterpret_cast<const char*>(stream_.next_in);
    to = reinterpret_cast<char*>(stream_.next_out);
    if (result == Z_STREAM_END) inflateReset(&stream_);
    return result == Z_STREAM_END;
  }

 private:
  /// Tapes and block devices leave zeros after the last member, and gzip ignores them.
  bool skip_padding(const char*& from, const char* from_end) {
    in_padding_ = true;
    from = std::find_if(from, from_end, [](char c) { return c != '\0'; });
    if (from != from_end) throw Error(name_ + ": the gzip data is corrupt: it goes on after zeros");
    return true;
  }

  [[noreturn]] void fail(int result) const {
    if (result == Z_MEM_ERROR) throw OverBudget{};
    if (result == Z_BUF_ERROR) throw Error(name_ + ": the gzip data is cut short");
    const char* cause = stream_.msg != nullptr ? stream_.msg : zError(result);
    throw Error(name_ + ": the gzip data is corrupt: " + cause);
  }

  std::string name_;
  z_stream stream_{};
  bool in_padding_ = false;
};

class ZstdDecompressor {
 public:
  explicit ZstdDecompressor(std::string name) : name_(std::move(name)) {
    if (!context_) throw std::bad_alloc{};
  }

  bool step(const char*& from, const char* from_end, char*& to, char* to_end) {
    ZSTD_inBuffer in{from, static_cast<std::size_t>(from_end - from), 0};
    ZSTD_outBuffer out{to, static_cast<std::size_t>(to_end - to), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(result) != 0) fail(result);
    if (in.pos == 0 && out.pos == 0) throw Error(name_ + ": the zstd data is cut short");
    from += in.pos;
    to += out.pos;
    return result == 0;
  }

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
      throw Error(name_ +
                  ": the zstd window is over the limit of 128M; unpack it with zstd -d --long=31");
    }
    throw Error(name_ + ": the zstd data is corrupt: " + ZSTD_getErrorName(result));
  }

  std::string name_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{create_context(), ZSTD_freeDCtx};
};

/// A Boost SymmetricFilter for members one after another.
template <class Decompressor>
class Members {
 public:
  using char_type = char;

  explicit Members(const std::string& name) : decompressor_(name) {}

  bool filter(const char*& from, const char* from_end, char*& to, char* to_end, bool input_ended) {
    if (input_ended && from == from_end && between_members_) return false;
    do {
      between_members_ = decompressor_.step(from, from_end, to, to_end);
    } while (from != from_end && to != to_end);
    return true;
  }

  void close() {}

 private:
  Decompressor decompressor_;
  bool between_members_ = false;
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

template <class Decompressor>
class UnpackedSource final : public Source {
 public:
  UnpackedSource(std::unique_ptr<Source>& packed, const std::string& name)
      : filter_(kPackedBlock, name), packed_(std::move(packed)) {}

 private:
  std::size_t fetch(std::span<char> buffer) override {
    for (bool may_read = false;; may_read = true) {
      OneRead device{*packed_, may_read};
      const std::streamsize count = filter_.read(device, buffer.data(), std::ssize(buffer));
      if (count != 0) return count < 0 ? 0 : static_cast<std::size_t>(count);
    }
  }

  bio::symmetric_filter<Members<Decompressor>> filter_;
  std::unique_ptr<Source> packed_;
};

/// Any of sixteen magic numbers starts a frame that holds no data. pzstd writes one first.
bool starts_with_skippable_frame(Source& source) {
  const std::string_view first = source.peek(1);
  if (first.empty() || (first.front() & 0xf0) != 0x50) return false;
  return source.starts_with(first.front() + std::string("\x2a\x4d\x18"));
}

}  // namespace

void unpack_if_compressed(std::unique_ptr<Source>& source, const std::string& name) {
  constexpr std::string_view kZstdFrame = "\x28\xb5\x2f\xfd";
  if (source->starts_with("\x1f\x8b")) {
    source = std::make_unique<UnpackedSource<GzipDecompressor>>(source, name);
  } else if (source->starts_with(kZstdFrame) || starts_with_skippable_frame(*source)) {
    source = std::make_unique<UnpackedSource<ZstdDecompressor>>(source, name);
  } else if (source->starts_with("\xfd\x37zXZ\0"sv)) {
    throw Error(name + ": xz files are not read; pipe it through xzcat");
  } else if (source->starts_with("BZh") && source->peek(10).ends_with("1AY&SY")) {
    throw Error(name + ": bzip2 files are not read; pipe it through bzcat");
  }
}

}  // namespace bddstream::detail
