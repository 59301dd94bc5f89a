#pragma once

#include <array>
#include <string_view>

#include "libformats/circuit/module.hpp"

namespace bddstream::circuit {

/// A gate that BENCH and Verilog both have, under the same name.
struct Primitive {
  std::string_view name;
  Kind kind;
  bool inverted;
  bool single_input;
};

inline const Primitive* find_primitive(std::string_view name) {
  static constexpr std::array<Primitive, 8> kPrimitives{{
      {"and", Kind::and_gate, false, false},
      {"nand", Kind::and_gate, true, false},
      {"or", Kind::or_gate, false, false},
      {"nor", Kind::or_gate, true, false},
      {"xor", Kind::xor_gate, false, false},
      {"xnor", Kind::xor_gate, true, false},
      {"buf", Kind::and_gate, false, true},
      {"not", Kind::and_gate, true, true},
  }};
  for (const Primitive& primitive : kPrimitives) {
    if (primitive.name == name) return &primitive;
  }
  return nullptr;
}

}  // namespace bddstream::circuit
