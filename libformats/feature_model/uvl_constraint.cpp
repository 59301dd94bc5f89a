#include "libformats/feature_model/uvl_constraint.hpp"

#include <utility>
#include <vector>

#include "bddstream/stop.hpp"

namespace bddstream::feature_model::uvl {
namespace {

using network::Signal;

/// From the tightest: ! & | => <=>. All group to the left, as in the language's grammar.
class ConstraintParser {
 public:
  ConstraintParser(Cursor cursor, const std::string& prefix, const Features& features,
                   network::NetworkBuilder& gates)
      : cursor_(cursor), prefix_(prefix), features_(features), gates_(gates) {}

  Signal read() {
    // The operands of a comparison would otherwise be reported as unknown features.
    if (Cursor ahead = cursor_; ahead.skip_to("== != < <= > >=")) {
      throw ahead.error("the comparison " + quote(ahead.peek().text) +
                        " is of UVL's arithmetic level; only the Boolean level is read");
    }
    const Signal constraint = equivalence();
    if (!cursor_.at_end()) throw cursor_.expected("'&', '|', '=>', '<=>' or the end");
    return constraint;
  }

 private:
  Signal equivalence() {
    std::vector<Signal> sides{implication()};
    while (cursor_.accept("<=>")) sides.push_back(~implication());
    return gates_.exclusive_or(std::move(sides));
  }

  Signal implication() {
    Signal left = disjunction();
    while (cursor_.accept("=>")) {
      if (++arrows_ > kDeepestNesting) {
        throw cursor_.error(over_limit(kDeepestNesting, "implications in one constraint"));
      }
      left = gates_.disjoin(~left, disjunction());
    }
    return left;
  }

  Signal disjunction() {
    std::vector<Signal> operands{conjunction()};
    while (cursor_.accept("|")) operands.push_back(conjunction());
    return gates_.disjoin(std::move(operands));
  }

  Signal conjunction() {
    std::vector<Signal> operands{operand()};
    while (cursor_.accept("&")) operands.push_back(operand());
    return gates_.conjoin(std::move(operands));
  }

  Signal operand() {
    throw_if_stop_requested();
    bool negated = false;
    while (cursor_.accept("!")) negated = !negated;
    if (!cursor_.accept("(")) return Signal(feature(), negated);
    const Signal inner = equivalence();
    cursor_.expect(")");
    return inner ^ negated;
  }

  Feature feature() {
    const Cursor start = cursor_;
    const std::string name = dotted(cursor_.take_reference());
    if (const auto found = features_.find(prefix_ + name)) return *found;
    throw start.error("the constraint names " + quote(name) +
                      ", which is not a feature in the tree");
  }

  Cursor cursor_;
  const std::string& prefix_;
  const Features& features_;
  network::NetworkBuilder& gates_;
  std::size_t arrows_ = 0;
};

}  // namespace

Signal read_constraint(Cursor cursor, const std::string& prefix, const Features& features,
                       network::NetworkBuilder& gates) {
  return ConstraintParser(cursor, prefix, features, gates).read();
}

}  // namespace bddstream::feature_model::uvl
