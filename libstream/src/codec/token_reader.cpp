#include "token_reader.hpp"

#include <system_error>

#include "../tuning.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {

TokenReader::TokenReader(Input input, bool accept_cut, bool may_read_ahead)
    : window_(std::move(input)),
      preamble_(read_preamble(window_, accept_cut)),
      decoder_(window_, preamble_, accept_cut),
      may_read_ahead_(may_read_ahead && window_.input().is_regular_file() &&
                      budget::limit() >= tuning::kRoomyBudget),
      bytes_(window_.consumed()) {}

std::span<const Token> TokenReader::next_batch() {
  if (bytes_ > tuning::kLongStream && std::exchange(may_read_ahead_, false)) {
    try {
      read_ahead_ = std::make_unique<ReadAhead>(decoder_);
    } catch (const std::system_error&) {
      // With no thread to be had, this one does the work.
    }
  }
  if (read_ahead_) {
    batch_ = &read_ahead_->next();
  } else {
    decoder_.fill(own_batch_);
  }
  bytes_ = batch_->offset + batch_->bytes.size();
  return batch_->tokens();
}

void TokenReader::expect_end() {
  while (window_.has(1)) {
    if (preamble_.binary || !is_space(window_.bytes().front())) {
      throw window_.error("there is text after the end of the stream");
    }
    window_.consume(1);
  }
  bytes_ = window_.consumed();
}

Error TokenReader::error_at(const Token* token, std::string_view cause) const {
  return error_at_byte(name(), batch_->offset_of(token) + 1, cause);
}

}  // namespace bddstream::detail
