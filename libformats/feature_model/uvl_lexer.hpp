#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/input.hpp"

namespace bddstream::feature_model::uvl {

struct Token {
  /// A name in double quotes is `quoted`, and so is never a keyword. Text in single quotes is a
  /// `string`. The quotes are not part of the text.
  enum class Kind : std::uint8_t { word, quoted, string, symbol, end };

  Kind kind;
  std::string text;
  std::uint64_t line;
  std::size_t column;
};

/// A line, continued for as long as a bracket is open, and the lines indented below it.
struct Block {
  std::vector<Token> tokens;  ///< The last is an `end`.
  std::vector<Block> children = {};
};

/// A file as nested blocks, without its comments.
struct Source {
  std::string name;
  std::vector<Block> sections;
};

Source read_source(Input& input);

/// Reads the tokens of one block, or of one item in it, from left to right.
class Cursor {
 public:
  Cursor(const Source& source, const Block& block) : source_(&source), rest_(block.tokens) {}

  [[nodiscard]] const Token& peek() const { return rest_.front(); }
  [[nodiscard]] bool at_end() const { return rest_.size() == 1; }
  [[nodiscard]] bool at_name() const {
    return peek().kind == Token::Kind::word || peek().kind == Token::Kind::quoted;
  }

  /// Whether one of these symbols or keywords is next. A keyword may be in any letter case.
  [[nodiscard]] bool at(std::string_view spellings) const;

  /// Moves on until at(spellings), and says whether that came before the end.
  bool skip_to(std::string_view spellings);

  /// Moves on if at(text), and says whether it did.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  void expect_end() const;
  const Token& take();

  /// Moves to the comma or the bracket that ends an item of a list, and returns the item.
  Cursor take_item();

  /// The parts of a name such as `radio."Tuner unit"`.
  std::vector<std::string> take_reference();

  /// "FILE:LINE:COLUMN: CAUSE", at the next token.
  [[nodiscard]] Error error(const std::string& cause) const;
  [[nodiscard]] Error expected(const std::string& what) const;

 private:
  const Source* source_;
  std::span<const Token> rest_;  // The last token only marks the end.
};

/// The parts with dots between them.
std::string dotted(std::span<const std::string> parts);

}  // namespace bddstream::feature_model::uvl
