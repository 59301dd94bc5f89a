#include "token_reader.hpp"

#include <algorithm>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "text_scanner.hpp"

namespace bddstream::detail {

TokenReader::TokenReader(Input input, bool accept_cut)
    : window_(std::move(input)),
      accept_cut_(accept_cut),
      preamble_(read_preamble(window_, accept_cut)),
      decoder_(preamble_.binary ? Decoder(BinaryDecoder(preamble_.checksum))
                                : Decoder(TextDecoder(has_vector_scanner()))),
      decoder_before_batch_(decoder_) {}

std::span<const Token> TokenReader::next_batch() {
  throw_if_stop_requested();
  tokens_[0] = tokens_[std::exchange(batch_size_, 0)];
  Token* const first = &tokens_[1];
  *first = token::kEndOfBatch;

  // Where it costs no waiting, a block is read whole, and so is checked before any of it is used.
  if (window_.bytes().size() < BinaryDecoder::kLongestBlock && window_.was_filled()) {
    window_.refill();
  }
  while (batch_size_ == 0) {
    decoder_before_batch_ = decoder_;
    batch_bytes_ = window_.bytes().data();
    Decoding work{
        batch_bytes_, batch_bytes_ + window_.bytes().size(), first, first + kBatchTokens, {}};
    std::visit([&](auto& decoder) { decoder.decode(work); }, decoder_);
    batch_size_ = work.out - first;
    // After good tokens a fault waits for the next call, so that errors come in the stream's order.
    if (batch_size_ == 0 && !work.fault.empty()) throw window_.error_at(work.next, work.fault);
    window_.consume_to(work.next);
    if (batch_size_ > 0 || work.next != batch_bytes_) continue;
    *first = token::kEndOfBatch;
    if (window_.refill()) continue;
    if (!accept_cut_) throw cut_error(window_);
    window_.consume(window_.bytes().size());
    batch_bytes_ = window_.bytes().data();
    first[batch_size_++] = token::kPartial;
  }
  first[batch_size_] = token::kEndOfBatch;
  return {first, batch_size_};
}

bool TokenReader::is_whole_within(std::size_t bytes) {
  if (window_.has(std::min(bytes, ByteWindow::kCapacity / 2) + 1)) return false;
  std::vector<Token> tokens(kBatchTokens);
  const std::string_view rest = window_.bytes();
  Decoding work{rest.data(), rest.data() + rest.size(), nullptr, tokens.data() + kBatchTokens, {}};
  for (Decoder ahead = decoder_;;) {
    work.out = tokens.data();
    std::visit([&](auto& decoder) { decoder.decode(work); }, ahead);
    if (work.out == tokens.data()) return false;
    if (token::is_mark(work.out[-1])) return work.out[-1] == token::kEnd;
  }
}

void TokenReader::expect_end() {
  while (window_.has(1)) {
    if (preamble_.binary || !is_space(window_.bytes().front())) {
      throw window_.error("there is text after the end of the stream");
    }
    window_.consume(1);
  }
}

Error TokenReader::error_at(const Token* token, std::string_view cause) const {
  std::vector<Token> before(token - &tokens_[1]);
  const char* const end = window_.bytes().data() + window_.bytes().size();
  Decoding work{batch_bytes_, end, before.data(), before.data() + before.size(), {}};
  Decoder again = decoder_before_batch_;
  std::visit([&](auto& decoder) { decoder.decode(work); }, again);
  if (!preamble_.binary) work.next = std::find_if_not(work.next, end, is_space);
  return window_.error_at(work.next, cause);
}

}  // namespace bddstream::detail
