#include <string>

#include "bddstream/error.hpp"
#include "bddstream/join.hpp"

namespace bddstream {

void SliceSet::add(const Header& header, const std::string& name) {
  if (!header.slice) throw Error(name + ": not a slice; slices are made with --slice I/N");
  const Slice& slice = *header.slice;
  Header whole = header;
  whole.slice.reset();
  whole.comments.clear();
  if (names_.empty()) {
    whole_ = whole;
    first_ = slice;
  }

  if (slice.count != first_.count) {
    throw Error(name + ": one of " + std::to_string(slice.count) + " slices, but " + names_[0] +
                " is one of " + std::to_string(first_.count) + "; make them all with the same N");
  }
  if (slice.problem != first_.problem || whole != whole_) {
    throw Error(name + ": a slice of another problem than " + names_[0] +
                "; make them all from the same input, with the same order");
  }
  const auto [place, is_new] = places_.emplace(slice.index, names_.size());
  if (!is_new) {
    throw Error(name + ": slice " + std::to_string(slice.index) + "/" +
                std::to_string(slice.count) + " is repeated; it is also in " +
                names_[place->second]);
  }
  names_.push_back(name);
}

std::vector<std::size_t> SliceSet::order() const {
  if (names_.empty()) throw Error("no slices were given");
  std::vector<std::size_t> result;
  for (const auto& [index, place] : places_) {
    if (index != result.size() + 1) break;
    result.push_back(place);
  }
  if (result.size() == first_.count) return result;

  const std::uint64_t others = first_.count - places_.size() - 1;
  throw Error("slice " + std::to_string(result.size() + 1) + "/" + std::to_string(first_.count) +
              " is missing" + (others > 0 ? ", and " + std::to_string(others) + " more" : ""));
}

}  // namespace bddstream
