#!/bin/sh
# Prints an N x N multiplier in Verilog: a Wallace tree of full adders, then a Kogge-Stone adder.
# It has the ports of ../multiplier/multiplier.sh, and shares only the partial products with it.
set -eu

case "$#:${1-}" in
  1:[2-9] | 1:[1-9][0-9]) ;;
  *)
    echo "usage: tree_multiplier.sh N     N from 2 to 99" >&2
    exit 2
    ;;
esac

exec awk -v n="$1" '
function wire(value) {
  print "  wire w" ++wires ";"
  if (value != "") print "  assign w" wires " = " value ";"
  return "w" wires
}

# Each column is a queue of the bits of one weight.
function put(column, bit) { bits[column, tail[column]++] = bit }
function take(column) { return head[column] < tail[column] ? bits[column, head[column]++] : zero }

function compress(column,    sum, carry, x, y, z) {
  sum = wire(""); carry = wire("")
  x = take(column); y = take(column); z = take(column)
  print "  full_adder add" wires " (" x ", " y ", " z ", " sum ", " carry ");"
  put(column, sum); put(column + 1, carry)
}

BEGIN {
  zero = "1\047b0"
  print "module full_adder (x, y, z, sum, carry);\n  input x, y, z;\n  output sum, carry;"
  print "  assign sum = x ^ y ^ z;\n  assign carry = (x & y) | (x & z) | (y & z);\nendmodule\n"
  for (i = 0; i < n; i++) inputs = inputs (i ? ", " : "") "a" i ", b" i
  for (k = 0; k < 2 * n; k++) {
    outputs = outputs (k ? ", " : "") "p" k
    head[k] = tail[k] = 0
  }
  print "module tree_multiplier (" inputs ", " outputs ");"
  print "  input " inputs ";\n  output " outputs ";"
  for (i = 0; i < n; i++) for (j = 0; j < n; j++) put(i + j, wire("a" i " & b" j))
  for (k = 0; k < 2 * n; k++) {
    while (tail[k] - head[k] > 2) compress(k)
    x = take(k); y = take(k)
    passes[k] = half[k] = wire(x " ^ " y)
    makes[k] = wire(x " & " y)
  }
  for (span = 1; span < 2 * n; span *= 2)
    for (k = 2 * n - 2; k >= span; k--) {
      makes[k] = wire(makes[k] " | (" passes[k] " & " makes[k - span] ")")
      passes[k] = wire(passes[k] " & " passes[k - span])
    }
  for (k = 0; k < 2 * n; k++) print "  assign p" k " = " half[k] (k ? " ^ " makes[k - 1] : "") ";"
  print "endmodule"
}'
