#include "libproblem/approximation/words.hpp"

#include <algorithm>
#include <map>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::approximation {
namespace {

/// A name such as `sum[3]`, `sum_3_` or `sum3`, taken apart.
struct BitName {
  std::string stem;
  std::optional<std::uint64_t> index = {};
  bool has_brackets = false;

  explicit BitName(const std::string& name) : stem(name) {
    const std::size_t end = name.find_last_not_of("]>)_") + 1;
    const std::size_t start = end == 0 ? 0 : name.find_last_not_of("0123456789", end - 1) + 1;
    index = parse_unsigned(name.substr(start, end - start));
    if (!index) return;
    has_brackets = start > 1 && std::string_view("[<(").find(name[start - 1]) < 3;
    stem.resize(has_brackets ? start - 1 : start);
  }
};

/// Puts the bits in the order of their indices, and says whether those follow one another.
bool sort_by_index(Word& word, std::span<const BitName> names) {
  std::ranges::stable_sort(word.bits, {}, [&](std::size_t bit) { return names[bit].index; });
  const auto is_gap = [&](std::size_t a, std::size_t b) {
    return !names[a].index || names[b].index != *names[a].index + 1 ||
           names[a].stem != names[b].stem;
  };
  return std::ranges::adjacent_find(word.bits, is_gap) == word.bits.end();
}

std::vector<BitName> bit_names(const network::Netlist& netlist) {
  std::vector<BitName> names;
  for (const network::Port& port : netlist.outputs()) names.emplace_back(port.name);
  return names;
}

std::vector<Word> vectors_of(const network::Netlist& netlist, bool is_verilog) {
  const std::vector<BitName> names = bit_names(netlist);
  std::vector<Word> words;
  std::map<std::string, std::size_t> places;
  for (std::size_t bit = 0; bit < names.size(); ++bit) {
    const std::string& name =
        names[bit].has_brackets ? names[bit].stem : netlist.outputs()[bit].name;
    const auto [place, is_new] = places.try_emplace(name, words.size());
    if (is_new) words.push_back({name, {}});
    words[place->second].bits.push_back(bit);
  }
  for (Word& word : words) {
    if (is_verilog || sort_by_index(word, names)) continue;
    throw Error("the outputs " + quote(word.name) +
                " skip a bit; list the word's bits with --word");
  }
  return words;
}

}  // namespace

std::vector<Word> words_of(const network::Netlist& netlist, bool is_verilog) {
  const std::vector<BitName> names = bit_names(netlist);
  if (std::ranges::any_of(names, &BitName::has_brackets)) return vectors_of(netlist, is_verilog);
  Word listed{"outputs", detail::consecutive<std::size_t>(names.size())};
  Word numbered = listed;
  return {sort_by_index(numbered, names) ? numbered : listed};
}

Word concatenation(const network::Netlist& netlist, bool is_verilog,
                   std::span<const std::string> names) {
  const auto outputs = netlist.outputs();
  Word word{"word", {}};
  for (const std::string& name : names) {
    const auto port = std::ranges::find(outputs, name, &network::Port::name);
    if (port != outputs.end()) {
      word.bits.insert(word.bits.begin(), port - outputs.begin());
      continue;
    }
    const std::vector<Word> vectors = vectors_of(netlist, is_verilog);
    const auto vector = std::ranges::find(vectors, name, &Word::name);
    if (vector == vectors.end())
      throw Error(quote(name) + " is no output and no vector of outputs");
    word.bits.insert(word.bits.begin(), vector->bits.begin(), vector->bits.end());
  }
  return word;
}

}  // namespace bddstream::approximation
