#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/zstd.hpp>
#include <utility>

#include "bddstream/memory.hpp"
#include "sink.hpp"

namespace bddstream::detail {
namespace {

namespace bio = boost::iostreams;

constexpr std::streamsize kCompressedBlock = 32 << 10;

struct BoostSink {
  using char_type = char;
  using category = bio::sink_tag;

  std::streamsize write(const char* bytes, std::streamsize count) {
    sink.write({bytes, static_cast<std::size_t>(count)});
    return count;
  }

  Sink& sink;
};

template <class Filter>
class PackedSink final : public Sink {
 public:
  /// `working_memory` is what the library takes from malloc, unseen by the budget.
  PackedSink(const Filter& filter, std::size_t working_memory, std::unique_ptr<Sink> target)
      : filter_(filter), working_memory_(working_memory), target_(std::move(target)) {}

  void write(std::string_view bytes) override {
    filter_.write(device_, bytes.data(), std::ssize(bytes));
    member_open_ = true;
  }

  // Both formats allow members one after another. A file gets just one, so that its bytes do not
  // depend on timing.
  void flush() override {
    if (is_live()) end_member();
  }

  void commit() override {
    end_member();
    target_->commit();
  }

  [[nodiscard]] bool is_live() const override { return target_->is_live(); }

 private:
  void end_member() {
    if (std::exchange(member_open_, false)) filter_.close(device_, std::ios_base::out);
  }

  Filter filter_;
  budget::Reservation working_memory_;
  std::unique_ptr<Sink> target_;
  BoostSink device_{*target_};
  bool member_open_ = true;  // Even no bytes at all make one member.
};

template <class Filter>
void pack_with(const Filter& filter, std::size_t working_memory, std::unique_ptr<Sink>& sink) {
  sink = std::make_unique<PackedSink<Filter>>(filter, working_memory, std::move(sink));
}

}  // namespace

// The fastest levels keep up with a writer, and leave the next stage a small window to hold.
void pack_if_named(std::unique_ptr<Sink>& sink, std::string_view path) {
  if (path.ends_with(".gz")) {
    pack_with(bio::gzip_compressor(bio::gzip::best_speed, kCompressedBlock), 300 << 10, sink);
  } else if (path.ends_with(".zst")) {
    pack_with(bio::zstd_compressor(bio::zstd::best_speed, kCompressedBlock), 1400 << 10, sink);
  }
}

}  // namespace bddstream::detail
