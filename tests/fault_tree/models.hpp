#pragma once

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

#include "libformats/open_psa/read.hpp"

namespace bddstream::fault_tree::testing {

inline open_psa::Model read_text(const std::string& body,
                                 const open_psa::ReadOptions& options = {}) {
  Input input = Input::from_string("<opsa-mef>" + body + "</opsa-mef>", "file");
  return open_psa::read_model({&input, 1}, options);
}

inline std::string tag(const std::string& name, const std::string& content,
                       const std::string& attributes = "") {
  return '<' + name + ' ' + attributes + '>' + content + "</" + name + '>';
}

inline std::string named(const std::string& element, const std::string& name,
                         const std::string& content = "") {
  return tag(element, content, "name='" + name + "'");
}

inline std::string number(const std::string& value) {
  return tag("float", "", "value='" + value + "'");
}

/// Gates of every kind over events e0, e1..., as a model and as something to evaluate.
class RandomTree {
 public:
  /// With a short `reach`, gates read the latest few nodes, which makes modules.
  RandomTree(std::mt19937& random, unsigned events, unsigned gates, bool is_monotone,
             unsigned reach)
      : events_(events) {
    static constexpr std::array kTypes{"and", "or",   "and", "or",  "atleast", "not",
                                       "xor", "nand", "nor", "iff", "imply",   "cardinality"};
    for (unsigned i = 0; i < events; ++i)
      probabilities.push_back(random() % 16 == 0 ? random() % 2 : (1 + random() % 63) / 64.0);
    for (unsigned i = 0; i < gates; ++i) {
      Gate gate{kTypes[random() % (is_monotone ? 5 : kTypes.size())],
                {},
                1 + static_cast<unsigned>(random() % 2)};
      const unsigned count = gate.type == "not" ? 1 : gate.type[0] == 'i' ? 2 : 2 + random() % 3;
      while (gate.arguments.size() < count) {
        const bool is_gate = i > 0 && random() % 2 == 0;
        gate.arguments.push_back(is_gate ? events + i - 1 - random() % std::min(i, reach)
                                         : (i * events / gates + random() % reach) % events);
      }
      gates_.push_back(std::move(gate));
    }
  }

  [[nodiscard]] open_psa::Model model() const {
    std::string text;
    for (unsigned i = 0; i < events_; ++i) {
      text += named("define-basic-event", name_of(i), number(std::to_string(probabilities[i])));
    }
    for (unsigned i = 0; i < gates_.size(); ++i) {
      std::string arguments;
      for (const unsigned node : gates_[i].arguments) arguments += named("event", name_of(node));
      const std::string bounds = "max='2' min='" + std::to_string(gates_[i].least) + "'";
      text += named("define-gate", name_of(events_ + i), tag(gates_[i].type, arguments, bounds));
    }
    return read_text(text, {.tops = {name_of(events_ + gates_.size() - 1)}});
  }

  /// The last gate, when the events of the set bits occur.
  [[nodiscard]] bool fails(unsigned occurring) const {
    std::vector<bool> values;
    for (unsigned i = 0; i < events_; ++i) values.push_back((occurring >> i & 1) != 0);
    for (const Gate& gate : gates_) values.push_back(gate.value(values));
    return values.back();
  }

  std::vector<double> probabilities;

 private:
  struct Gate {
    std::string type;
    std::vector<unsigned> arguments;
    unsigned least;

    [[nodiscard]] bool value(const std::vector<bool>& values) const {
      const std::size_t ones =
          std::ranges::count_if(arguments, [&](unsigned node) { return values[node]; });
      if (type == "and" || type == "nand") return (ones == arguments.size()) == (type == "and");
      if (type == "or" || type == "nor" || type == "not") return (ones > 0) == (type == "or");
      if (type == "xor" || type == "iff") return (ones % 2 == 1) == (type == "xor");
      if (type == "imply") return !values[arguments[0]] || values[arguments[1]];
      return ones >= least && (type == "atleast" || ones <= 2);
    }
  };

  [[nodiscard]] std::string name_of(unsigned node) const {
    return (node < events_ ? "e" : "g") + std::to_string(node);
  }

  unsigned events_;
  std::vector<Gate> gates_;
};

}  // namespace bddstream::fault_tree::testing
