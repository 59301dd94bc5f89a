#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "bddstream/error.hpp"

namespace bddstream {

/// The reader of a pipe has left. Only a process that survives SIGPIPE sees this.
class BrokenPipe : public Error {
 public:
  using Error::Error;
};

/// Buffered bytes to a file, a fifo, standard output or a string. A file appears under its name
/// only at commit(), so an Output that is destroyed, or a process that is killed, leaves nothing.
class Output {
 public:
  /// "-" is standard output. A name that ends in .gz or .zst is compressed.
  static Output create(const std::string& path);

  /// Appends to `target`, which must outlive the Output.
  static Output to_string(std::string& target);

  /// Hands each block to `consume`. `name` is for messages.
  static Output to_function(std::function<void(std::string_view)> consume, std::string name);

  Output(Output&&) noexcept;
  Output& operator=(Output&&) noexcept;
  ~Output();

  void write(std::string_view bytes);

  /// Hands the buffered bytes on, so that the reader of a pipe sees them.
  void flush();

  /// Flushes, closes and checks for errors, and puts a file in place.
  void commit();

  /// Bytes written so far, before compression.
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] bool is_terminal() const;
  [[nodiscard]] const std::string& name() const;

 private:
  struct State;
  explicit Output(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// For the handler of a fatal signal. On file systems without unnamed files, an Output has a hidden
/// name until it is committed, and this removes them all.
void remove_unfinished_outputs() noexcept;

}  // namespace bddstream
