#include "libformats/xml/xml.hpp"

#include <expat.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <new>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"

namespace bddstream::xml {
namespace {

using Expat = std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)>;

/// An `encoding` overrides the one that the document declares.
Expat make_expat(const char* encoding) {
  Expat parser(XML_ParserCreate(encoding), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  return parser;
}

/// The encoding that a document declares, if Expat does not have it built in. Otherwise empty.
std::string foreign_encoding(Input& input) {
  std::array<char, 64> name{};
  const Expat parser = make_expat(nullptr);
  const auto take_name = [](void* buffer, const char* declared, XML_Encoding*) -> int {
    std::string_view(declared).copy(static_cast<char*>(buffer), sizeof(name) - 1);
    return XML_STATUS_ERROR;
  };
  XML_SetUnknownEncodingHandler(parser.get(), take_name, name.data());
  const std::string_view start = input.peek(256);
  XML_Parse(parser.get(), start.data(), static_cast<int>(start.size()), XML_FALSE);
  return name.data();
}

std::string read_as_utf8(Input& input, const std::string& encoding) {
  constexpr std::size_t kLargestFile = std::size_t{1} << 30;
  auto* const opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw error_at_line(input.name(), 1,
                        "the encoding " + quote(encoding) + " is unknown; save the file as UTF-8");
  }
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
  std::string bytes = input.read_all(kLargestFile);
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t left = bytes.size();
  std::size_t room = text.size();
  iconv(converter.get(), &from, &left, &to, &room);
  if (left > 0) {
    throw error_at_line(input.name(), 1 + std::count(bytes.data(), from, '\n'),
                        "the text is not in the declared encoding " + quote(encoding));
  }
  text.resize(text.size() - room);
  return text;
}

class XmlParser {
 public:
  /// `name` is the file's, and must outlive the elements.
  XmlParser(const std::string& name, const Dialect& dialect, const char* encoding)
      : name_(name), dialect_(dialect), parser_(make_expat(encoding)) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), call<&XmlParser::open>, call<&XmlParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), call<&XmlParser::take_text>);
    XML_SetEntityDeclHandler(parser_.get(), call<&XmlParser::declare_entity>);
    // Otherwise an entity that only such a definition declares would be dropped without a word.
    XML_SetSkippedEntityHandler(parser_.get(), call<&XmlParser::skip_entity>);
  }

  Element run(Input& input) {
    std::array<char, 32 << 10> block;
    for (std::size_t size = 1; size > 0;) {
      throw_if_stop_requested();
      size = input.read(block);
      if (XML_Parse(parser_.get(), block.data(), static_cast<int>(size), size == 0 ? 1 : 0) ==
          XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      throw broken();
    }
    return std::move(open_[0].children.at(0));
  }

 private:
  /// No exception may pass through Expat, which is C.
  template <auto kHandler, class... Arguments>
  static void call(void* data, Arguments... arguments) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    try {
      if (!self.failure_) (self.*kHandler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] std::uint64_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }
  [[nodiscard]] Error error(const std::string& cause) const {
    return error_at_line(name_, line(), cause);
  }

  [[nodiscard]] Error broken() const {
    const XML_Error code = XML_GetErrorCode(parser_.get());
    std::string cause = std::string("broken XML: ") + XML_ErrorString(code);
    if (code == XML_ERROR_INVALID_TOKEN)
      cause += "; look for a stray & or <, a missing quote, or text that is not UTF-8";
    if ((code == XML_ERROR_TAG_MISMATCH || code == XML_ERROR_NO_ELEMENTS) && open_.size() > 1 &&
        skipped_ == 0) {
      cause += "; " + quote(open_.back().tag) + " of line " + std::to_string(open_.back().line) +
               " is not closed";
    }
    return error(cause);
  }

  void open(const char* name, const char** attributes) {
    if (open_.size() + skipped_ > dialect_.deepest)
      throw error(over_limit(dialect_.deepest, "nested elements"));
    if (++elements_ > kMostElements) throw error(over_limit(kMostElements, "elements"));
    std::string_view tag = name;
    tag.remove_prefix(tag.find(':') + 1);
    if (skipped_ > 0 || (open_.size() > 1 && std::ranges::count(dialect_.ignored, tag) > 0)) {
      ++skipped_;
      return;
    }
    Element& element = open_.emplace_back(Element{std::string(tag), &name_, line()});
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view value = trim(attributes[1]);
      if (value.size() > kLongestValue) throw error(over_limit(kLongestValue, "bytes in a value"));
      element.attributes.emplace_back(attributes[0], value);
    }
  }

  void close(const char* /*name*/) {
    if (skipped_ > 0) {
      --skipped_;
      return;
    }
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
  }

  void take_text(const char* bytes, int size) {
    const std::string_view text(bytes, size);
    if (skipped_ > 0) return;
    if (dialect_.has_text) {
      open_.back().text_content += text;
    } else if (!trim(text).empty()) {
      throw error(quote(open_.back().tag) + " holds the text " + quote(trim(text)) +
                  ", which only a label may");
    }
  }

  void declare_entity(const char* name, int, const char* value, int, const char*, const char*,
                      const char*, const char*) {
    if (value == nullptr) skip_entity(name, 0);
  }

  void skip_entity(const char* name, int /*is_parameter*/) {
    throw error("the entity " + quote(name) +
                " is external, and is never opened; give each file of the model as an operand");
  }

  const std::string& name_;
  const Dialect& dialect_;
  Expat parser_;
  std::exception_ptr failure_;
  std::vector<Element> open_{1};  // The first holds the root.
  std::size_t skipped_ = 0;       // Open elements from an ignored one down.
  std::size_t elements_ = 0;
};

}  // namespace

Error Element::error(const std::string& cause) const {
  return error_at_line(*file, line, cause);
}

Error Element::unsupported() const {
  return error(quote(tag) + " is not supported here");
}

std::optional<std::string_view> Element::find(std::string_view attribute) const {
  for (const auto& [name, value] : attributes) {
    if (name == attribute && !value.empty()) return value;
  }
  return std::nullopt;
}

std::string_view Element::text(std::string_view attribute) const {
  if (const auto value = find(attribute)) return *value;
  throw error(quote(tag) + " lacks its " + quote(attribute));
}

std::uint64_t Element::count(std::string_view attribute) const {
  if (const auto value = parse_unsigned(text(attribute))) return *value;
  throw error(quote(attribute) + " must be a whole number, not " + quote(text(attribute)));
}

bool Element::truth(std::string_view attribute) const {
  const std::string value = to_lower(text(attribute));
  if (value == "true" || value == "1") return true;
  if (value == "false" || value == "0") return false;
  throw error(quote(attribute) + " must be true or false, not " + quote(text(attribute)));
}

void Element::expect_children(std::size_t fewest, std::size_t most) const {
  if (children.size() >= fewest && children.size() <= most) return;
  const std::string range = most == fewest     ? ""
                            : most == SIZE_MAX ? " or more"
                                               : " to " + std::to_string(most);
  throw error(quote(tag) + " takes " + std::to_string(fewest) + range + " element(s), not " +
              std::to_string(children.size()));
}

Element parse(Input& input, const Dialect& dialect) {
  const std::string encoding = foreign_encoding(input);
  if (encoding.empty()) return XmlParser(input.name(), dialect, nullptr).run(input);
  Input converted = Input::from_string(read_as_utf8(input, encoding));
  return XmlParser(input.name(), dialect, "UTF-8").run(converted);
}

}  // namespace bddstream::xml
