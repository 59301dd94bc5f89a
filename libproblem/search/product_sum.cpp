#include "libproblem/search/product_sum.hpp"

#include <algorithm>
#include <map>

#include "bddstream/writer.hpp"
#include "libproblem/search/hash_slots.hpp"

namespace bddstream::search {

ProductSum::ProductSum(const common::Lists<Lit>& products)
    : all_(~ProductSet{0} >> (kMostProducts - products.size())) {
  std::map<Var, Effect> effects;
  for (std::size_t i = 0; i < products.size(); ++i) {
    const ProductSet product = ProductSet{1} << i;
    for (const Lit lit : products[i]) effects[var_of(lit)].broken_by[(lit ^ 1) % 2] |= product;
    effects[var_of(std::ranges::max(products[i]))].ending |= product;
  }
  for (const auto& [var, effect] : effects) {
    variables_.push_back(var);
    effects_.push_back(effect);
  }
}

/// A depth-first walk with a lossy cache. The depth is added to the hash of the set, so a path on
/// which no product breaks goes through neighbouring entries.
class ProductSum::Walk {
 public:
  Walk(std::span<const Effect> effects, Writer& writer, std::size_t cache_bytes)
      : effects_(effects),
        writer_(writer),
        most_entries_(cache_bytes / sizeof(Entry)),
        wrap_registration_(writer.on_wrap([this] { cache_.clear(); })) {}

  Handle write(std::size_t depth, ProductSet set) {
    const Entry& known = entry(depth, set);
    if (known.set == set && known.depth == depth && writer_.alive(known.result))
      return known.result;
    const Effect& effect = effects_[depth];
    const ProductSet high = set & ~effect.broken_by[1];
    __builtin_prefetch(&entry(depth + 1, high));
    writer_.open();
    writer_.set_low(write_child(depth, set & ~effect.broken_by[0]));
    const Handle result = writer_.close(write_child(depth, high));
    if (++insertions_ == cache_.size() && 2 * cache_.size() <= most_entries_) cache_.grow();
    entry(depth, set) = {set, result, depth};
    return result;
  }

 private:
  struct Entry {
    ProductSet set;  ///< 0 in an empty entry.
    Handle result;
    std::size_t depth;
  };

  Handle write_child(std::size_t depth, ProductSet set) {
    if (set == 0 || (set & effects_[depth].ending) != 0) return Handle::constant(set != 0);
    return write(depth + 1, set);
  }

  Entry& entry(std::size_t depth, ProductSet set) { return cache_[(mix(0, set) >> 32) + depth]; }

  std::span<const Effect> effects_;
  Writer& writer_;
  std::size_t most_entries_;
  std::uint64_t insertions_ = 0;
  HashSlots<Entry> cache_{1024};
  std::shared_ptr<void> wrap_registration_;
};

Handle ProductSum::write(Writer& writer, std::size_t cache_bytes) const {
  return Walk(effects_, writer, cache_bytes).write(0, all_);
}

}  // namespace bddstream::search
