#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace bddstream {

/// Bytes from a file, a fifo, standard input or a string. gzip and zstd are recognised by content
/// and unpacked. Failures throw Error; a stop request throws Stopped, even from a blocked read.
class Input {
 public:
  /// "-" is standard input. Opening never blocks, so fifos may be opened in any order.
  static Input open(const std::string& path);
  static Input from_string(std::string bytes, std::string name = "string");
  /// Takes its bytes from `produce`, which does as read() does.
  static Input from_function(std::function<std::size_t(std::span<char>)> produce, std::string name);

  Input(Input&&) noexcept;
  Input& operator=(Input&&) noexcept;
  ~Input();

  /// Waits for at least one byte, and returns how many it read: 0 only at the end.
  std::size_t read(std::span<char> buffer);

  /// Reads to the end. More than `most` bytes is an error.
  std::string read_all(std::size_t most);

  /// The next `count` bytes, or all that are left if fewer, without consuming them.
  std::string_view peek(std::size_t count);

  /// Called before a read blocks and ten times a second while it does.
  void on_wait(std::function<void()> callback);

  /// A regular file never keeps a read waiting.
  [[nodiscard]] bool is_regular_file() const;

  /// The name for messages.
  [[nodiscard]] const std::string& name() const;

 private:
  struct State;
  explicit Input(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace bddstream
