#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace bddstream::detail {

/// One unbuffered layer under an Output: a file, a function, or a compressor over another Sink.
class Sink {
 public:
  Sink() = default;
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  virtual ~Sink() = default;

  virtual void write(std::string_view bytes) = 0;
  virtual void flush() {}
  virtual void commit() {}

  /// Whether anyone can see the bytes before commit().
  [[nodiscard]] virtual bool is_live() const { return true; }
  [[nodiscard]] virtual bool is_terminal() const { return false; }
};

/// `name` is for messages.
std::unique_ptr<Sink> open_sink(const std::string& path, const std::string& name);

std::unique_ptr<Sink> function_sink(std::function<void(std::string_view)> consume);

/// Puts a compressor over `sink` if the ending of `path` calls for one.
void pack_if_named(std::unique_ptr<Sink>& sink, std::string_view path);

}  // namespace bddstream::detail
