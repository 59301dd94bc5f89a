#!/bin/sh
# Prints an N x N array multiplier of two-input gates as an ISCAS .bench netlist. The inputs are
# a0 b0 a1 b1 ..., and the outputs p0 to p(2N-1), least significant first.
set -eu

case "$#:${1-}" in
  1:[2-9] | 1:[1-9][0-9]) ;;
  *)
    echo "usage: multiplier.sh N     N from 2 to 99" >&2
    exit 2
    ;;
esac

exec awk -v n="$1" '
function gate(name, kind, x, y) {
  print name " = " kind "(" x ", " y ")"
  return name
}

# Adds x, y and the carry, the last two of which may be absent. Returns the sum and sets the carry.
function add(cell, x, y,    half, both, sum) {
  if (y == "") { y = carry; carry = "" }
  half = gate("h" cell, "XOR", x, y)
  both = gate("g" cell, "AND", x, y)
  if (carry == "") { carry = both; return half }
  sum = gate("s" cell, "XOR", half, carry)
  carry = gate("c" cell, "OR", both, gate("t" cell, "AND", half, carry))
  return sum
}

BEGIN {
  for (i = 0; i < n; i++) print "INPUT(a" i ")\nINPUT(b" i ")"
  for (k = 0; k < 2 * n; k++) print "OUTPUT(p" k ")"
  for (i = 0; i < n; i++) total[i] = gate("m0_" i, "AND", "a" i, "b0")
  for (j = 1; j < n; j++) {
    carry = ""
    for (i = 0; i < n; i++)
      total[i + j] = add(j "_" i, gate("m" j "_" i, "AND", "a" i, "b" j), total[i + j])
    total[n + j] = carry
  }
  for (k = 0; k < 2 * n; k++) print "p" k " = BUFF(" total[k] ")"
}'
