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

# What the next states do not show is a difference too.
flop() { printf '.model m\n.inputs d c k\n.outputs q\n.latch d q %s\n.end\n' "$1"; }
expect_output $'q: equal\nq.next: equal\nequivalent: 2 of 2 outputs equal' \
  bddcec <(flop 're c 0') <(flop 0)
flop 're c 0' >a.blif
flop 'fe k 1' >b.blif
expect_status 1 bddcec a.blif b.blif
expect_equal 'latch q: reset is 0 in a.blif and 1 in b.blif
latch q: edge is rising in a.blif and falling in b.blif
latch q: clock is c in a.blif and k in b.blif
different: 2 of 2 outputs equal; latches differ' "$(tail -4 stdout)"
expect_status 1 bddcec --json a.blif b.blif
expect_equal "combinational reset ['0', '1']" "$(python3 -c '
import json
report = json.load(open("stdout"))
print(report["check"], *list(report["latch_differences"][0].values())[2:])')"

# An input that only clocks needs no partner, and a latch may go by the name of a copy.
printf '.model m\n.inputs clk t\n.outputs q\n.latch t r re clk 0\n.names r q\n1 1\n.end\n' >clocked.blif
expect_status 0 bddcec clocked.blif latch.bench
expect_status 0 bddcec --by-position latch.bench clocked.blif

# Large designs: ports are summed up, a counterexample has only what matters, and shares stay exact.
wide() { seq -f "INPUT($1%g)" 2000 && echo "OUTPUT(y)" && echo "y = AND($(seq -s, -f "$1%g" "$2"))"; }
expect_error "inputs only in .*: 'a1' and 1999 like it; .*'b1' and 1999 like it; .*--by-position" \
  bddcec <(wide a 2) <(wide b 2)
expect_status 1 bddcec <(wide a 39) <(wide a 40)
expect_equal 40 "$(grep -o ' a[0-9]*=[01]' stdout | wc -l)"
expect_equal '' "$(grep '^  .\{99\}' stdout)"
expect_status 1 bddcec --json <(wide a 1999) <(wide a 2000)
grep -q '"count": "1", "share": 8.70981e-603' stdout || fail "a tiny share was lost"

expect_output 'equivalent: 2 of 2 outputs equal' bddcec --quick adder.bench adder.v
expect_error 'cannot go with --quick' bddcec --quick --total adder.bench adder.v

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
multipliers 32
sed -i 's/^p30 = BUFF/p30 = NOT/' array.bench
expect_status 1 bddcec --memory 64M --timeout $seconds array.bench tree.v
grep -qx 'p30: different, inputs not counted' stdout || fail "simulation missed p30"
grep -q '^  they differ on at least [1-9].* of 2^64 inputs$' stdout || fail "no bound for p30"
expect_equal 'found p30 different; the full report follows' "$(grep -m1 different stdout)"
expect_status 1 bddcec --quick array.bench tree.v
expect_equal 'p30: different, inputs not counted' "$(head -1 stdout)"
