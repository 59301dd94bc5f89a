#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
cp "$ROOT"/examples/circuits/* .

expect_output $'sum: equal\ncout: equal\nequivalent: 2 of 2 outputs equal' bddcec adder.bench adder.v
expect_status 1 bddcec --total adder.bench broken_adder.blif
expect_equal 'sum: equal
cout: different on 1 of 2^3 inputs (12.5%)
  adder.bench gives 1 and broken_adder.blif gives 0 at a=0 b=1 cin=1
different on 1 of 2^3 inputs (12.5%): 1 of 2 outputs equal, 1 different' "$(<stdout)"

# The don't cares of either side hide the difference, in memory and in slices.
expect_status 0 bddcec partial_adder.pla broken_adder.blif
expect_status 0 bddcec --nodes 0 broken_adder.blif partial_adder.pla

# Content tells the format, whatever the name and however the file arrives.
gzip -c adder.v >'my adder.bench'
expect_status 0 bddcec 'my adder.bench' - <adder.bench
expect_status 0 bddcec <(cat adder.v) <(sed 's/$/\r/' partial_adder.pla)
expect_status 0 bddcec --format bench --format verilog adder.bench adder.v
expect_error 'adder.v:1: ' bddcec --format bench adder.bench adder.v

# Ports are never guessed at.
sed 's/cin/c/; s/cout/carry/' adder.bench >renamed.bench
expect_error "inputs only in adder.v: 'cin'; inputs only in renamed.bench: 'c'; .*'cout'.*'carry'" \
  bddcec adder.v renamed.bench
expect_status 0 bddcec --by-position adder.v renamed.bench
expect_equal 'cout / carry: equal' "$(sed -n 2p stdout)"
expect_error "by position; outputs only in adder.v: 'cout'$" bddcec --by-position adder.v mux.bench
sed 's/output sum, cout/output cout, sum/' adder.v >swapped.v
expect_status 0 bddcec adder.v swapped.v
expect_status 1 bddcec --by-position --first adder.v swapped.v
expect_equal 'different: 0 of 2 outputs equal, 1 different, 1 not checked' "$(tail -1 stdout)"

# Names stay text.
printf 'aag 1 1 0 1 0\n2\n%s\ni0 a "b"\no0 y\\\n' 2 >odd.aag
sed '3s/2/3/' odd.aag >odd_inverse.aag
expect_status 1 bddcec --json odd.aag odd_inverse.aag
expect_equal "y\\ 2 ['a \"b\"']" "$(python3 -c '
import json
output = json.load(open("stdout"))["outputs"][0]
print(output["name"], output["count"], list(output["counterexample"]))')"

printf 'INPUT(t)\nOUTPUT(q)\nq = DFF(t)\n' >latch.bench
expect_status 0 bddcec latch.bench latch.bench
grep -q 'latch.bench: cut 1 latch' stderr || fail "no notice of the latch"

printf 'INPUT(a)\nOUTPUT(y)\ny = NOT(b)\n' >bad.bench
expect_error "^bddcec: bad.bench:3: 'b' is used" bddcec -o report adder.v bad.bench
[[ ! -e report ]] || fail "an error left a report"
expect_error 'missing.v' bddcec adder.v missing.v

multipliers() {
  "$ROOT"/examples/multiplier/multiplier.sh "$1" >array.bench
  ./tree_multiplier.sh "$1" >tree.v
}

if sanitized; then multipliers 7; else multipliers 12; fi
expect_status 0 within_memory 64 bddcec --memory 64M array.bench tree.v

# Out of reach: equal circuits stay undecided, and simulation still shows a plain difference.
# The time must be enough to read the files.
multipliers 20
if sanitized; then seconds=3; else seconds=1; fi
expect_status 3 bddcec --memory 64M --timeout $seconds array.bench tree.v
expect_equal 'p39: undecided' "$(sed -n 40p stdout)"
sed -i 's/^p30 = BUFF/p30 = NOT/' array.bench
expect_status 1 bddcec --memory 64M --timeout $seconds array.bench tree.v
grep -qx 'p30: different, inputs not counted' stdout || fail "simulation missed p30"
