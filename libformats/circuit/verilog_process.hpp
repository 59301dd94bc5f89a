#pragma once

#include "libformats/circuit/verilog_expression.hpp"

namespace bddstream::circuit {

/// Reads an always block from after its keyword, and adds its flip-flops, latches and gates.
void parse_always(VerilogLexer& lexer, Module& module, VerilogLogic& logic,
                  ExpressionParser& expressions);

/// Reads an initial block from after its keyword, for its reset values. Returns false if it had to
/// skip an assignment.
bool parse_initial(VerilogLexer& lexer, ExpressionParser& expressions);

}  // namespace bddstream::circuit
