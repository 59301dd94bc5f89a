#include "libproblem/constraint/product_sum.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "bddstream/stop.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::constraint {
namespace {

/// One bit for each product.
using ProductSet = std::uint64_t;

/// What one variable does to the products.
struct Effect {
  ProductSet broken_by[2] = {0, 0};
  ProductSet ending = 0;
};

std::map<Var, Effect> effects_of(const Lists<Lit>& products) {
  std::map<Var, Effect> effects;
  for (std::size_t i = 0; i < products.size(); ++i) {
    const ProductSet product = ProductSet{1} << i;
    for (const Lit lit : products[i]) effects[var_of(lit)].broken_by[(lit ^ 1) % 2] |= product;
    effects[var_of(std::ranges::max(products[i]))].ending |= product;
  }
  return effects;
}

/// Numbers the distinct sets of a layer as they come.
class Layer {
 public:
  void reset(std::size_t most_sets) {
    sets.clear();
    slots_.assign(std::bit_ceil(2 * most_sets + 1), kEmpty);
  }

  std::uint32_t number_of(ProductSet set) {
    for (std::size_t at = mix(0, set) >> 32;; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == kEmpty) {
        slot = sets.size();
        sets.push_back(set);
      }
      if (sets[slot] == set) return slot;
    }
  }

  std::vector<ProductSet> sets;

 private:
  static constexpr std::uint32_t kEmpty = UINT32_MAX;
  std::vector<std::uint32_t> slots_;
};

}  // namespace

std::optional<ProductSum> ProductSum::build(const Lists<Lit>& products, std::size_t node_limit) {
  ProductSum sum;
  std::vector<ProductSet> sets{~ProductSet{0} >> (kMostProducts - products.size())};
  Layer next;
  for (const auto& [var, effect] : effects_of(products)) {
    throw_if_stop_requested();
    const std::size_t next_start = sum.children_.size() + sets.size();
    if (next_start + 2 * sets.size() > node_limit) return std::nullopt;
    sum.variables_.push_back(var);
    sum.layer_starts_.push_back(sum.children_.size());
    next.reset(2 * sets.size());
    for (const ProductSet set : sets) {
      auto& children = sum.children_.emplace_back();
      for (const int value : {0, 1}) {
        const ProductSet left = set & ~effect.broken_by[value];
        const bool met = (left & effect.ending) != 0;
        children[value] = left == 0 ? 0 : met ? 1 : next_start + next.number_of(left);
      }
    }
    sets.swap(next.sets);
  }
  return sum;
}

Handle ProductSum::write(Writer& writer) const {
  std::vector<Handle> written(children_.size());
  const auto forget = [&] { std::ranges::fill(written, Handle::temporary()); };
  forget();
  const auto registration = writer.on_wrap(forget);
  return write(kRoot, writer, written);
}

Handle ProductSum::write(std::uint32_t node, Writer& writer, std::vector<Handle>& written) const {
  if (node < kRoot) return Handle::constant(node == 1);
  if (writer.alive(written[node])) return written[node];
  const auto [low, high] = children_[node];
  __builtin_prefetch(&written[high]);
  writer.open();
  writer.set_low(write(low, writer, written));
  const Handle result = writer.close(write(high, writer, written));
  written[node] = result;
  return result;
}

sbdd::Bdd ProductSum::to_function(const sbdd::Manager& manager) const {
  std::vector<sbdd::Bdd> functions{manager.constant(false), manager.constant(true)};
  functions.resize(children_.size());
  std::size_t layer = variables_.size() - 1;
  for (std::size_t node = children_.size(); node-- > kRoot;) {
    while (layer_starts_[layer] > node) --layer;
    const auto [low, high] = children_[node];
    functions[node] = manager.node(variables_[layer], functions[low], functions[high]);
  }
  return functions[kRoot];
}

}  // namespace bddstream::constraint
