#!/usr/bin/env bash
# Does a reset clear a flip-flop whose state is unknown? Three-valued simulation cannot tell, since
# it forgets that two unknowns are the same one. Symbolic simulation keeps their functions.
set -euo pipefail

circuit=$(dirname "$0")/../circuits/toggle.bench
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# With 0.5 for X, AND is the lesser value and OR the greater.
awk -F '[ =(,)]+' '
  function both(a, b) { return a < b ? a : b }
  function either(a, b) { return a > b ? a : b }
  $1 == "INPUT" { value[$2] = $2 == "reset" ? 1 : 0.5 }
  /=/ { a = value[$3]; b = value[$4] }
  $2 == "NOT" { value[$1] = 1 - a }
  $2 == "AND" { value[$1] = both(a, b) }
  $2 == "OR" { value[$1] = either(a, b) }
  $2 == "XOR" { value[$1] = either(both(a, 1 - b), both(1 - a, b)) }
  END { print "three-valued: q_next = " (value["q_next"] == 0.5 ? "X" : value["q_next"]) }
' "$circuit"

bddbuild "$circuit" --set reset=1 --outputs q_next -o "$folder"
case $(bddcount "$folder/out/1.bdd") in
  0) value=0 ;;
  8) value=1 ;;
  *) value="a function of the unknowns" ;;
esac
echo "symbolic:     q_next = $value"
