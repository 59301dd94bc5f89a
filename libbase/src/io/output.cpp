#include "bddstream/output.hpp"

#include "sink.hpp"

namespace bddstream {

struct Output::State {
  static constexpr std::size_t kCapacity = 64 << 10;
  static constexpr std::size_t kLargeWrite = kCapacity / 4;  ///< Not worth copying.

  void drain() {
    if (buffer.empty()) return;
    sink->write(buffer);
    buffer.clear();
  }

  std::string name;
  std::unique_ptr<detail::Sink> sink;
  std::string buffer;
  std::uint64_t size = 0;
  bool committed = false;
};

Output::Output(std::unique_ptr<State> state) : state_(std::move(state)) {}
Output::Output(Output&&) noexcept = default;
Output& Output::operator=(Output&&) noexcept = default;
Output::~Output() = default;

Output Output::create(const std::string& path) {
  if (path.empty()) throw Error("the name of an output file is empty");
  auto state = std::make_unique<State>();
  state->name = path == "-" ? "standard output" : path;
  state->sink = detail::open_sink(path, state->name);
  detail::pack_if_named(state->sink, path);
  // Taken now, so that a stream can still be ended when memory has run out.
  state->buffer.reserve(State::kCapacity);
  return Output(std::move(state));
}

Output Output::to_string(std::string& target) {
  return to_function([&target](std::string_view bytes) { target += bytes; }, "string");
}

Output Output::to_function(std::function<void(std::string_view)> consume, std::string name) {
  auto state = std::make_unique<State>();
  state->name = std::move(name);
  state->sink = detail::function_sink(std::move(consume));
  return Output(std::move(state));
}

void Output::write(std::string_view bytes) {
  State& state = *state_;
  const bool large = bytes.size() >= State::kLargeWrite;
  if (large || state.buffer.size() + bytes.size() > State::kCapacity) state.drain();
  if (large) {
    state.sink->write(bytes);
  } else {
    state.buffer += bytes;
  }
  state.size += bytes.size();
}

void Output::flush() {
  if (state_->committed) return;
  state_->drain();
  state_->sink->flush();
}

void Output::commit() {
  if (state_->committed) return;
  state_->drain();
  state_->sink->commit();
  state_->committed = true;
}

std::uint64_t Output::size() const {
  return state_->size;
}

bool Output::is_terminal() const {
  return state_->sink->is_terminal();
}

const std::string& Output::name() const {
  return state_->name;
}

}  // namespace bddstream
