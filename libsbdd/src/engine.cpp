#include "engine.hpp"

#include "operations.hpp"

namespace bddstream::sbdd {
namespace {

template <Edges kEdges, bool kLeaves>
class EngineOf final : public Engine {
  using Nodes = Graph<kEdges, kLeaves>;
  using Word = typename Nodes::Word;

 public:
  explicit EngineOf(Level levels) : operations_(levels) {}

  [[nodiscard]] Branch branch(Edge f) const override {
    if (f <= kTrue) return {kConstantLevel, f, f};
    const auto [low, high] = operations_.graph().children(word(f));
    return {operations_.graph().level(word(f)), low, high};
  }

  [[nodiscard]] Index node_of(Edge f) const override {
    return Nodes::is_leaf(word(f)) ? 0 : Nodes::Table::index_of(word(f));
  }

  [[nodiscard]] Index end() const override { return operations_.graph().table().end(); }
  [[nodiscard]] std::size_t size() const override { return operations_.graph().table().size(); }
  [[nodiscard]] std::uint64_t cache_misses() const override { return operations_.misses(); }

  void begin(std::size_t ceiling, Stack stack, std::uint64_t steps,
             std::optional<Phase>* phase) override {
    operations_.begin(ceiling, stack, steps, phase);
  }

  Edge make(Level level, Edge low, Edge high) override {
    return operations_.graph().make(level, word(low), word(high));
  }

  Edge ite(Edge f, Edge g, Edge h) override { return operations_.ite(word(f), word(g), word(h)); }
  Edge restrict(Edge f, Edge cube) override { return operations_.restrict(word(f), word(cube)); }
  Edge simplify(Edge f, Edge care) override { return operations_.simplify(word(f), word(care)); }

  Edge and_exists(Edge f, Edge g, Edge cube) override {
    return operations_.and_exists(word(f), word(g), word(cube));
  }

  Edge substitute(Edge f, Level level, Edge g) override {
    return operations_.substitute(word(f), level, word(g));
  }

  Edge compose(Edge f, std::span<const Edge> by_level, std::uint64_t id) override {
    return operations_.compose(word(f), by_level, id);
  }

  void allow_cache(std::size_t entries) override { operations_.allow_cache(entries); }

  void collect(const RootWalk& roots, Index keep_from) override {
    const Index before = end();
    operations_.graph().table().collect(roots, keep_from);
    if (end() != before) operations_.cache().clear();
  }

  void release_tables() override {
    operations_.cache().release();
    operations_.graph().table().release_tables();
  }

 private:
  static Word word(Edge f) { return static_cast<Word>(f); }

  Operations<kEdges, kLeaves> operations_;
};

template <Edges kEdges>
std::unique_ptr<Engine> make_engine_of(bool leaves, Level levels) {
  if (leaves) return std::make_unique<EngineOf<kEdges, true>>(levels);
  return std::make_unique<EngineOf<kEdges, false>>(levels);
}

}  // namespace

std::unique_ptr<Engine> make_engine(Edges edges, bool leaves, Level levels) {
  if (edges == Edges::none) return make_engine_of<Edges::none>(leaves, levels);
  if (edges == Edges::invert) return make_engine_of<Edges::invert>(leaves, levels);
  if (edges == Edges::shift) return make_engine_of<Edges::shift>(leaves, levels);
  return make_engine_of<Edges::negate>(leaves, levels);
}

}  // namespace bddstream::sbdd
