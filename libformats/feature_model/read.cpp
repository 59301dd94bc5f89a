#include "libformats/feature_model/read.hpp"

#include <algorithm>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"

namespace bddstream::feature_model {
namespace {

/// Enough for a licence in a comment at the top.
constexpr std::size_t kBytesToRecognise = 32 << 10;

/// The first `count` lines that are neither blank nor comments of UVL.
std::vector<std::string> first_lines(Input& input, std::size_t count) {
  Input start = Input::from_string(std::string(input.peek(kBytesToRecognise)), input.name());
  LineReader lines(start);
  std::vector<std::string> found;
  bool in_comment = false;
  for (auto line = lines.next(); line && found.size() < count; line = lines.next()) {
    if (in_comment || trim(*line).starts_with("/*")) {
      const std::size_t end = line->find("*/");
      in_comment = end == std::string_view::npos;
      line = in_comment ? "" : trim(line->substr(end + 2));
    }
    line = line->substr(0, std::min(line->find("//"), line->find("/*")));
    if (!trim(*line).empty()) found.push_back(to_lower(*line));
  }
  return found;
}

}  // namespace

bool is_xml(Input& input) {
  // What may come before the first tag: white space, and a byte-order mark of any encoding.
  const std::string_view start = input.peek(kBytesToRecognise);
  const auto first =
      std::ranges::find_if(start, [](unsigned char c) { return c > ' ' && c < 127; });
  return first != start.end() && *first == '<';
}

bool is_uvl(Input& input) {
  const std::vector<std::string> lines = first_lines(input, 2);
  if (lines.size() < 2) return false;
  const std::vector<std::string_view> words = split_words(lines[0]);
  const auto is_section = [](auto word) { return is_listed(word, "features imports include"); };
  if (words[0] == "namespace") return is_section(trim(lines[1]));
  return words.size() == 1 && is_section(words[0]) &&
         (is_space(lines[1][0]) || is_section(trim(lines[1])));
}

Model read_model(Input& input) {
  if (!is_xml(input)) return read_uvl(input);
  const xml::Element document =
      xml::parse(input, {.ignored = {"description", "graphics", "property", "attribute", "tags"},
                         .has_text = true,
                         .deepest = kDeepestNesting});
  if (document.tag == "feature_model") return read_sxfm(document);
  if (document.tag == "featureModel" || document.tag == "extendedFeatureModel") {
    return read_feature_ide(document);
  }
  throw document.error("the document is " + quote(document.tag) +
                       ", and neither FeatureIDE's 'featureModel' nor SXFM's 'feature_model'");
}

dimacs::Cnf read_constraints(Input& input, bool projects) {
  const bool is_model = to_lower(input.name()).ends_with(".uvl") || is_xml(input) || is_uvl(input);
  if (is_model) return to_cnf(read_model(input));
  dimacs::Cnf cnf = dimacs::read_constraints(input);
  if (!projects) cnf.shown.reset();
  return cnf;
}

}  // namespace bddstream::feature_model
