#include "bddstream/relay.hpp"

#include "bddstream/detail/unknown_kind.hpp"
#include "codec/token_writer.hpp"
#include "progress_meter.hpp"

namespace bddstream {
namespace {

using detail::Token;
namespace token = detail::token;

class Relay {
 public:
  Relay(Reader& reader, Output& output, const Header& header, const WriterOptions& options,
        bool complement)
      : reader_(reader),
        sink_(output, header, options),
        meter_(options.on_progress),
        complement_(complement),
        max_id_(reader.table()) {
    reader_.tap([this](std::span<const Token> tokens) { pass_on(tokens); });
    reader_.on_wait([this] { sink_.flush(); });
  }
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() {
    reader_.tap({});
    reader_.on_wait({});
  }

  Progress run() {
    try {
      if (!reader_.drain()) throw Stopped(StopReason::partial_input);
      sink_.end(token::kEnd);
    } catch (const Stopped& stopped) {
      stopped_ = stopped.reason();
      sink_.end(token::kPartial);
    }
    return progress();
  }

 private:
  void pass_on(std::span<const Token> tokens) {
    while (max_id_ < reader_.table()) {
      const auto mark = std::ranges::find_if(tokens, token::is_raise);
      pass_on_nodes({tokens.begin(), mark});
      sink_.raise(max_id_ = token::raised_max_id(*mark));
      tokens = {mark + 1, tokens.end()};
    }
    pass_on_nodes(tokens);
  }

  void pass_on_nodes(std::span<const Token> tokens) {
    if (complement_ && !tokens.empty()) {
      const Token root = tokens.front();
      const Token flipped = token::is_open(root) ? token::open(!token::has_not(root)) : root ^ 1;
      complement_ = false;
      sink_.write(std::span(&flipped, 1));
      tokens = tokens.subspan(1);
    }
    sink_.write(tokens);
    if (!meter_.due()) return;
    sink_.flush();
    meter_.report(progress());
  }

  [[nodiscard]] Progress progress() const {
    return meter_.completed({.nodes = sink_.is_full() ? sink_.nodes() : reader_.nodes(),
                             .bytes = sink_.bytes(),
                             .vars = reader_.vars(),
                             .covered = sink_.is_full() ? sink_.covered() : reader_.covered(),
                             .stopped = stopped_});
  }

  Reader& reader_;
  detail::TokenWriter sink_;
  detail::ProgressMeter meter_;
  bool complement_;
  std::uint64_t max_id_;  // As of the tokens passed on.
  StopReason stopped_ = StopReason::none;
};

}  // namespace

Progress relay(Reader& reader, Output& output, const WriterOptions& options, bool complement) {
  if (complement) reader.require_boolean();
  WriterOptions same_table = options;
  same_table.table = reader.table();
  Header header = reader.header();
  if (complement) {
    header.slice.reset();  // It is no longer false outside its part.
    detail::set_unknown_kind(header, false);
  }
  return Relay(reader, output, header, same_table, complement).run();
}

}  // namespace bddstream
