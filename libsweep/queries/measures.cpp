#include "libsweep/queries/measures.hpp"

#include "bddstream/detail/hash.hpp"
#include "libsweep/queries/density.hpp"
#include "libsweep/queries/level_evaluation.hpp"

namespace bddstream::sweep {

namespace {

struct Signatures {
  using Value = Residue;

  static Residue of_false() { return {}; }
  static Residue complement(Residue value) { return Residue{1} - value; }
  Residue join(Level level, Residue low, Residue high) {
    if (std::exchange(last_level, level) != level) x = Residue::of_variable(name(level));
    return low + x * (high - low);
  }

  const std::function<std::uint32_t(Level)>& name;
  Level last_level = 0;
  Residue x = {};
};

/// The number of nodes down to the level `last`, if none were shared.
struct TreeSizes {
  using Value = double;

  static double of_false() { return 0; }
  static double complement(double size) { return size; }
  [[nodiscard]] double join(Level level, double low, double high) const {
    return level <= last ? 1 + low + high : 0;
  }

  Level last;
};

/// Knuth's estimate of the unshared tree, from one random path. Its mean is the true size.
double estimate_tree(const Diagram& f, LevelIndex first_level, std::uint64_t seed, double enough) {
  const auto counts = [&](Wide edge) { return f.file->level_index(edge) >= first_level; };
  double nodes = 0;
  double paths = 1;
  for (Wide edge = f.root; counts(edge) && nodes <= enough;) {
    const auto [low, high] = f.file->children(edge);
    nodes += paths;
    const bool forks = counts(low) && counts(high);
    if (forks) paths *= 2;
    seed = detail::hash_words(seed, 1);
    edge = (forks ? seed >> 63 != 0 : counts(high)) ? high : low;
  }
  return nodes;
}

}  // namespace

mpz_class count(const Diagram& f, Level vars) {
  return evaluate(f, Counting()).of_all(vars);
}

Residue Residue::of_variable(std::uint32_t name) {
  return {detail::hash_words(detail::hash_words(name, 1) >> 7, 1) % kPrime};
}

Residue signature(const Diagram& f, const std::function<std::uint32_t(Level)>& name) {
  return evaluate(f, Signatures{name});
}

bool tree_exceeds(const Diagram& f, LevelIndex first_level, double nodes) {
  const double far = nodes * tuning::kTreeMargin;
  unsigned probes = 0;
  while (probes < tuning::kTreeProbes && estimate_tree(f, first_level, probes, far) > far) ++probes;
  return probes == tuning::kTreeProbes || evaluate(f, TreeSizes{f.levels[first_level]}) > nodes;
}

}  // namespace bddstream::sweep
