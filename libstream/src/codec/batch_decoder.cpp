#include "batch_decoder.hpp"

#include <algorithm>
#include <vector>

#include "bddstream/detail/processor.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

Decoding decode_with(AnyDecoder& decoder, std::string_view bytes, std::span<Token> out) {
  Decoding work{bytes.data(), bytes.data() + bytes.size(), out.data(), out.data() + out.size(), {}};
  std::visit([&](auto& chosen) { chosen.decode(work); }, decoder);
  return work;
}

AnyDecoder decoder_for(const Preamble& preamble) {
  const bool has_weights = preamble.header.denominator.has_value();
  if (preamble.binary) return BinaryDecoder(preamble.checksum, may_use_vectors(), has_weights);
  return TextDecoder(may_use_vectors(), has_weights);
}

}  // namespace

std::uint64_t Batch::offset_of(const Token* token) const {
  const std::string padding(kDecoderPadding, ' ');
  const std::string padded = padding + std::string(bytes) + padding;
  const std::string_view again = std::string_view(padded).substr(padding.size(), bytes.size() + 1);
  std::vector<Token> before(token - storage.data());
  AnyDecoder decoder = decoder_before;
  const char* next = decode_with(decoder, again, before).next;
  if (std::holds_alternative<TextDecoder>(decoder)) {
    next = std::find_if_not(next, again.data() + bytes.size(), is_space);
  }
  return offset + (next - again.data());
}

BatchDecoder::BatchDecoder(ByteWindow& window, const Preamble& preamble, bool accept_cut)
    : window_(window), decoder_(decoder_for(preamble)), accept_cut_(accept_cut) {}

void BatchDecoder::fill(Batch& batch) {
  throw_if_stop_requested();
  // Where it costs no waiting, a block is read whole, and so is checked before any of it is used.
  if (window_.bytes().size() < BinaryDecoder::kLongestBlock && window_.was_filled()) {
    window_.refill();
  }
  for (batch.size = 0; batch.size == 0;) {
    batch.decoder_before = decoder_;
    batch.offset = window_.consumed();
    const Decoding work =
        decode_with(decoder_, window_.bytes(), std::span(batch.storage).first(Batch::kMostTokens));
    batch.size = work.out - batch.storage.data();
    batch.bytes = {window_.bytes().data(), work.next};
    // After good tokens a fault waits for the next call, so that errors come in the stream's order.
    if (batch.size == 0 && !work.fault.empty()) throw window_.error_at(work.next, work.fault);
    window_.consume(batch.bytes.size());
    if (batch.size > 0 || !batch.bytes.empty() || window_.refill()) continue;
    if (!accept_cut_) throw cut_error(window_);
    window_.consume(window_.bytes().size());
    batch.storage[batch.size++] = token::kPartial;
  }
  batch.storage[batch.size] = token::kEndOfBatch;
}

std::optional<std::size_t> BatchDecoder::depth_within(std::size_t bytes) {
  if (window_.has(std::min(bytes, ByteWindow::kCapacity / 2) + 1)) return {};
  std::vector<Token> tokens(Batch::kMostTokens);
  std::string_view rest = window_.bytes();
  std::ptrdiff_t depth = 0;
  std::ptrdiff_t deepest = 0;
  for (AnyDecoder ahead = decoder_;;) {
    const Decoding work = decode_with(ahead, rest, tokens);
    if (work.out == tokens.data() || work.out[-1] == token::kPartial) return {};
    for (const Token next : std::span(tokens.data(), work.out)) {
      depth += token::is_open(next) ? 1 : token::is_close(next) ? -1 : 0;
      deepest = std::max(deepest, depth);
    }
    if (work.out[-1] == token::kEnd) return deepest;
    rest = {work.next, work.end};
  }
}

}  // namespace bddstream::detail
