#include "token_writer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/detail/processor.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::detail {
namespace {

constexpr std::size_t kTokensAtATime = 2048;
constexpr std::size_t kMostBytesForAToken = 12;

/// For a run, or a last group with its weights and its checksum, and stores that reach past their
/// last byte.
constexpr std::size_t kSpareBytes = 192;

std::size_t start_of_run(std::span<const Token> tokens, std::size_t at) {
  while (at > 0 && brackets_adjoin(tokens[at - 1], tokens[at])) --at;
  return at;
}

bool is_long_run(std::span<const Token> tokens) {
  const auto parted = [](Token left, Token right) { return !brackets_adjoin(left, right); };
  return tokens.size() >= kShortestRun &&
         std::adjacent_find(tokens.begin(), tokens.begin() + kShortestRun, parted) ==
             tokens.begin() + kShortestRun;
}

/// How many tokens come before the first run that is long, or that the next call may make long.
/// Inside any long run lie two probes that are equal, so most tokens are never looked at.
std::size_t count_plain(std::span<const Token> tokens) {
  constexpr std::size_t kStride = (kShortestRun - 2) / 2;
  for (std::size_t at = kStride; at < tokens.size(); at += kStride) {
    const Token probe = tokens[at];
    if ((probe ^ tokens[at - kStride]) + (probe ^ tokens[at - kStride / 2]) != 0) continue;
    const std::size_t start = start_of_run(tokens, at);
    if (is_long_run(tokens.subspan(start))) return start;
  }
  const bool may_go_on = token::is_open(tokens.back()) || tokens.back() == token::kClose;
  return may_go_on ? start_of_run(tokens, tokens.size() - 1) : tokens.size();
}

}  // namespace

TokenWriter::TokenWriter(Output& output, const Header& header, const WriterOptions& options)
    : output_(output),
      buffer_(kTokensAtATime * kMostBytesForAToken + 2 * kSpareBytes, '\0'),
      size_limit_(options.size_limit),
      has_weights_(header.denominator.has_value()) {
  if (options.binary) encoder_.emplace<BinaryEncoder>(may_use_vectors());
  const std::string start = std::visit(
      [&](auto& encoder) { return encoder.start(format_header(header), options.table); }, encoder_);
  output_.write(start);
  bytes_ = start.size();
}

void TokenWriter::write(std::span<const Token> tokens) {
  if (full_) stop_at_limit();
  while (!tokens.empty()) {
    if (run_.length == 0) {
      const std::size_t plain = count_plain(tokens);
      write_plain(tokens.first(plain));
      if (plain == tokens.size()) return;
      run_ = {tokens[plain], tokens[plain], 1};
      tokens = tokens.subspan(plain + 1);
    } else if (brackets_adjoin(run_.last, tokens.front())) {
      run_ = {run_.first, tokens.front(), run_.length + 1};
      tokens = tokens.subspan(1);
    } else {
      write_run();
    }
  }
}

void TokenWriter::raise(std::uint32_t max_id) {
  if (full_) stop_at_limit();
  write_run();
  if (!try_write([&](auto& encoder, char* out) { return encoder.raise(max_id, out); })) {
    stop_at_limit();
  }
}

void TokenWriter::write_plain(std::span<const Token> tokens) {
  // Near the limit the pieces shrink, down to the one token that does not fit.
  for (std::size_t most = kTokensAtATime; !tokens.empty();) {
    const auto piece = tokens.first(std::min(most, tokens.size()));
    const auto encode = [&](auto& encoder, char* out) {
      return has_weights_ ? encoder.put_with_weights(piece, out) : encoder.put(piece, out);
    };
    if (try_write(encode)) {
      if (size_limit_ != UINT64_MAX) {
        for (const Token token : piece) tally_.add(token);
      }
      tokens = tokens.subspan(piece.size());
    } else if ((most = piece.size() / 2) == 0) {
      stop_at_limit();
    }
  }
}

void TokenWriter::write_run() {
  const BracketRun run = std::exchange(run_, {});
  if (run.length < kShortestRun) {
    std::array<Token, kShortestRun> tokens{};
    for (std::uint32_t at = 0; at < run.length; ++at) tokens[at] = run[at];
    return write_plain(std::span(tokens).first(run.length));
  }
  if (!try_write([&](auto& encoder, char* out) { return encoder.put(run, out); })) stop_at_limit();
  if (size_limit_ == UINT64_MAX) return;
  for (std::uint32_t at = 0; at < run.length; ++at) tally_.add(run[at]);
}

/// Encodes on a copy, so that nothing changes unless an end mark would still fit afterwards.
template <class Step>
bool TokenWriter::try_write(Step step) {
  const auto attempt = [&](auto& encoder) {
    auto trial = encoder;
    char* const end = step(trial, buffer_.data());
    const std::size_t size = end - buffer_.data();
    if (bytes_ + size + kSpareBytes > size_limit_) {
      auto ending = trial;
      if (bytes_ + (ending.end(token::kEnd, end) - buffer_.data()) > size_limit_) return false;
    }
    encoder = trial;
    output_.write({buffer_.data(), size});
    bytes_ += size;
    return true;
  };
  return std::visit(attempt, encoder_);
}

void TokenWriter::stop_at_limit() {
  full_ = true;
  throw Stopped(StopReason::size_limit);
}

void TokenWriter::end(Token mark) {
  try {
    write_run();
  } catch (const Stopped&) {
    if (mark == token::kEnd) throw;
  }
  const char* const end =
      std::visit([&](auto& encoder) { return encoder.end(mark, buffer_.data()); }, encoder_);
  const std::string_view bytes(buffer_.data(), end - buffer_.data());
  output_.write(bytes);
  output_.flush();
  bytes_ += bytes.size();
}

}  // namespace bddstream::detail
