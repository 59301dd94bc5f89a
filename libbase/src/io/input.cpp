#include "bddstream/input.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>

#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/stop.hpp"
#include "source.hpp"

namespace bddstream {

struct Input::State {
  /// The content is looked at only when it is first wanted, because that may block.
  detail::Source& content() {
    throw_if_stop_requested();
    if (!recognised) detail::unpack_if_compressed(source, name);
    recognised = true;
    return *source;
  }

  std::string name;
  std::function<void()> on_wait;
  std::unique_ptr<detail::Source> source;
  bool recognised = false;
  bool regular_file = false;
};

Input::Input(std::unique_ptr<State> state) : state_(std::move(state)) {}
Input::Input(Input&&) noexcept = default;
Input& Input::operator=(Input&&) noexcept = default;
Input::~Input() = default;

Input Input::open(const std::string& path) {
  if (path.empty()) throw Error("the name of an input file is empty");
  auto state = std::make_unique<State>();
  state->name = path == "-" ? "standard input" : path;
  state->source = detail::open_source(path, state->name, state->on_wait);
  struct stat status {};
  const int failed = path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status);
  state->regular_file = failed == 0 && S_ISREG(status.st_mode);
  return Input(std::move(state));
}

Input Input::from_string(std::string bytes, std::string name) {
  auto state = std::make_unique<State>();
  state->name = std::move(name);
  state->source = detail::string_source(std::move(bytes));
  return Input(std::move(state));
}

Input Input::from_function(std::function<std::size_t(std::span<char>)> produce, std::string name) {
  struct FunctionSource final : detail::Source {
    std::size_t fetch(std::span<char> buffer) override { return produce(buffer); }

    std::function<std::size_t(std::span<char>)> produce;
  };
  auto source = std::make_unique<FunctionSource>();
  source->produce = std::move(produce);
  Input input = from_string({}, std::move(name));
  input.state_->source = std::move(source);
  return input;
}

std::size_t Input::read(std::span<char> buffer) {
  return state_->content().read(buffer);
}

std::string Input::read_all(std::size_t most) {
  std::string bytes;
  std::array<char, 32 << 10> block;
  while (const std::size_t count = read(block)) {
    if (count > most - bytes.size()) {
      throw Error(name() + ": larger than the limit of " + format_size(most));
    }
    bytes.append(block.data(), count);
  }
  return bytes;
}

std::string_view Input::peek(std::size_t count) {
  return state_->content().peek(count);
}

void Input::on_wait(std::function<void()> callback) {
  state_->on_wait = std::move(callback);
}

bool Input::is_regular_file() const {
  return state_->regular_file;
}

const std::string& Input::name() const {
  return state_->name;
}

}  // namespace bddstream
