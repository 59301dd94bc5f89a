#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string_view>

#include "bddstream/stop.hpp"
#include "bddstream/weights.hpp"

// Each of these takes only the solutions that have the `given` values.
namespace bddstream {

class Reader;

/// Takes a '0', '1' or '-' (either value) for each level from x1 on, and says whether to go on.
using SolutionSink = std::function<bool(std::string_view cube)>;

/// The same for full assignments, each with its cost.
using RankedSink = std::function<bool(std::string_view assignment, const mpq_class& cost)>;

/// Gives all solutions as disjoint cubes while the stream arrives, and calls `on_wait` when it does
/// not. A cube is as wide as `vars`, or else as the variables known by then. Where a partial stream
/// ends, this throws Stopped; once `sink` declines, the reader is of no further use.
void list_solutions(Reader& reader, const SolutionSink& sink, std::optional<Level> vars = {},
                    const std::function<void()>& on_wait = {},
                    const std::map<Level, bool>& given = {});

/// Draws solutions independently and exactly uniformly. The sequence depends only on the function,
/// the number of variables and the seed. Nodes that do not fit the memory go to a temporary file.
class Sampler {
 public:
  /// Reads the stream to its end. Of a partial one, the solutions known are sampled.
  Sampler(Reader& reader, std::uint64_t seed, std::optional<Level> vars = {},
          const std::map<Level, bool>& given = {});
  ~Sampler();

  [[nodiscard]] StopReason stopped() const;

  /// Gives samples until `sink` declines; none if there is no solution.
  void draw(const SolutionSink& sink);

  /// The same sequence without its repeats, which also ends when every solution has been given. The
  /// samples are kept in memory, a bit for each variable.
  void draw_distinct(const SolutionSink& sink);

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// What to optimise: a sum of costs, or without `costs` the number of ones.
struct Objective {
  bool maximise = false;
  std::optional<Weights> costs;
};

/// Finds the best solutions, in exact arithmetic. Nodes that do not fit the memory go to a
/// temporary file.
class Optimiser {
 public:
  /// Reads the stream to its end. Of a partial one, the best solutions known are found.
  Optimiser(Reader& reader, const Objective& objective, std::optional<Level> vars = {},
            const std::map<Level, bool>& given = {});
  ~Optimiser();

  [[nodiscard]] StopReason stopped() const;

  /// Nothing if there is no solution.
  [[nodiscard]] std::optional<mpq_class> cost() const;

  /// Gives the solutions of that cost, as disjoint cubes.
  void list(const SolutionSink& sink);

  /// Gives all solutions from the best on. It keeps about 100 bytes for each that it has given.
  void rank(const RankedSink& sink);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace bddstream
