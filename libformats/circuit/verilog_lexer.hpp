#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/input.hpp"

namespace bddstream::circuit {

/// The tokens of a Verilog file, without comments, attributes and harmless compiler directives.
/// A copy goes on from the same place.
class VerilogLexer {
 public:
  enum class Type : std::uint8_t { word, escaped_name, number, string, symbol, end };

  explicit VerilogLexer(Input& input);

  [[nodiscard]] Type type() const { return type_; }
  [[nodiscard]] std::string_view text() const { return token_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  void advance();

  /// Whether the token is this keyword or symbol. An escaped name never is.
  [[nodiscard]] bool at(std::string_view spelling) const {
    return type_ != Type::escaped_name && token_ == spelling;
  }
  [[nodiscard]] bool at_any(std::string_view spellings) const;
  [[nodiscard]] bool at_name() const { return type_ == Type::word || type_ == Type::escaped_name; }

  /// Whether the next byte that is not white space is one of these.
  [[nodiscard]] bool is_followed_by(std::string_view bytes) const;

  bool accept(std::string_view spelling) {
    if (!at(spelling)) return false;
    advance();
    return true;
  }
  void expect(std::string_view spelling);
  std::string expect_name();

  /// Skips to just after the next `spelling`.
  void skip_past(std::string_view spelling);
  void skip_delay();

  /// A lexer at the value of an attribute, as in (* name = value *), that is just before the token.
  [[nodiscard]] std::optional<VerilogLexer> attribute(std::string_view name) const;

  [[nodiscard]] Error error(std::string_view cause) const;
  [[nodiscard]] Error error_at(std::uint64_t line, std::string_view cause) const;

  /// "expected WHAT, found TOKEN"
  [[nodiscard]] Error unexpected(std::string_view what) const;
  [[nodiscard]] Error not_gate_level(const std::string& what) const;
  [[nodiscard]] Error unsupported_assertion() const;

 private:
  std::string_view take(std::size_t length);
  bool skip_between(std::string_view open, std::string_view close);
  bool skip_ignored();
  bool skip_attributes();
  bool skip_directive();
  [[nodiscard]] std::size_t string_length() const;
  [[nodiscard]] std::size_t number_length() const;
  [[nodiscard]] std::size_t symbol_length() const;

  std::string file_;
  std::shared_ptr<const std::string> source_;
  std::string_view rest_;
  std::string_view token_;
  std::vector<std::string_view> attributes_;
  Type type_ = Type::end;
  std::uint64_t line_ = 1;
  std::uint64_t rest_line_ = 1;
};

}  // namespace bddstream::circuit
