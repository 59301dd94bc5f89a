#include "libnetwork/net_classes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "bddstream/detail/hash.hpp"

namespace bddstream::network {

NetClasses::NetClasses(const Network& network, const Counterexamples& counterexamples)
    : network_(network),
      signatures_(network.size()),
      newest_(std::bit_ceil(std::size_t{network.size()}), kNone),
      older_(network.size(), kNone) {
  simulate_rounds(network, counterexamples, [&](std::span<const Block> values) {
    while (signs_.size() < values.size()) signs_.push_back(values[signs_.size()][0]);
    hash(values);
  });
}

void NetClasses::refine(std::span<const Block> variables) {
  std::vector<Block> values(network_.size());
  std::ranges::copy(variables, values.begin() + 1);
  simulate(network_, values);
  hash(values);
  std::ranges::fill(newest_, kNone);
  for (const Node member : members_) link(member);
}

void NetClasses::add(Node node) {
  members_.push_back(node);
  link(node);
}

std::vector<Signal> NetClasses::candidates(Node node) const {
  std::vector<Signal> found;
  for (Node other = newest_[bucket(node)]; other != kNone; other = older_[other]) {
    if (signatures_[other] != signatures_[node]) continue;
    found.emplace_back(other, signs_[other] != signs_[node]);
  }
  return found;
}

void NetClasses::hash(std::span<const Block> values) {
  for (Node node = 0; node < network_.size(); ++node) {
    const auto [a, b, c, d] = value_of(Signal(node, signs_[node]), values).words;
    signatures_[node] = detail::hash_words(detail::hash_words(signatures_[node], a, b), c, d);
  }
}

std::size_t NetClasses::bucket(Node node) const {
  return signatures_[node] >> 32 & (newest_.size() - 1);
}

void NetClasses::link(Node node) {
  older_[node] = std::exchange(newest_[bucket(node)], node);
}

}  // namespace bddstream::network
