#!/bin/bash
# bddcec --error: words, outputs, bounds and refusals. The unit tests check the figures themselves.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# module FILE PORTS BODY
module() { printf 'module m(%s);\n%s\nendmodule\n' "$2" "$3" >"$1"; }
figures() { bddcec --error "$@" | grep -v '^worst-case-input' | cut -d' ' -f2- | xargs; }

ports='input [127:0] a, b, output [128:0] s'
module wide.v "$ports" 'assign s = a + b;'
module loose.v "$ports" 'assign s[7:0] = a[7:0] | b[7:0]; assign s[128:8] = a[127:8] + b[127:8];'
expect_output '0.899887084961 -63.75 63.75 8160 255' figures wide.v loose.v
expect_output '0 0 0 0 0' figures wide.v wide.v

# Each vector is a word, and its declaration says which bit is the highest.
ports='input [1:0] a, output [0:1] y, output c'
module a.v "$ports" 'assign y = a; assign c = 0;'
module b.v "$ports" 'assign y = {1'\''b0, a[0]}; assign c = a[0];'
expect_output 'y 0.5 -1 1 2 2 c 0.5 0.5 0.5 0.5 1' figures a.v b.v
expect_output '0.5 1 1 2 2' figures --signed --word y a.v b.v
expect_output '0.75 1 2 6 4' figures --word c,y a.v b.v
expect_error 'one word, and there are 2' bddcec --error a.v b.v -o error.bdd
expect_error "'z' is no output" bddcec --error --word z a.v b.v
expect_error 'need --error' bddcec --signed a.v b.v
expect_status 0 bddcec --error --json --word c,y a.v b.v -o error.bdd
python3 -c 'import json
word, = json.load(open("stdout"))["words"]
assert word["error-rate"] == {"value": 0.75, "exact": "3/4"}, word
assert word["worst-case-input"] == {"a[0]": 1, "a[1]": 0}, word'
expect_output $'-2\t1\n0\t1\n2\t1\n4\t1' bddcount --histogram error.bdd

# Numbered outputs are one word by their numbers, and others in the order of the file.
for names in 'o1 o0 2' 'o[1] o[0] 2' 'p q 1'; do
  read -r first second worst <<<"$names"
  printf '.inputs a\n.outputs %s %s\n.names %s\n.names %s\n' "$first" "$second" "$second" "$first" >zero.blif
  sed '$s/.names/.names a/; $a1 1' zero.blif >one.blif
  expect_equal "$worst" "$(figures zero.blif one.blif | cut -d' ' -f5)"
done

module narrow.v 'input [1:0] a, output [0:0] z' 'assign z = a[0];'
module copy.v 'input [1:0] a, output [1:0] y' 'assign y = a;'
expect_output '0.5 -1 1 2 2' figures copy.v narrow.v

module x.v "$ports" 'assign y = a[0] ? a : 2'\''bxx; assign c = 0;'
expect_error 'x.v: the output .* may be unknown' bddcec --error a.v x.v
printf 'INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n' >latch.bench
expect_error 'has latches' bddcec --error latch.bench latch.bench

# The error is -1 where both factors are odd, which no method sees in time.
ports='input [21:0] a, b, output [43:0] p'
module product.v "$ports" 'assign p = a * b;'
module odd.v "$ports" 'assign p = (b * a) ^ (a[0] & b[0]);'
expect_status 3 bddcec --error --timeout 1 product.v odd.v
awk 'BEGIN { split("0.25 -0.25 0.25 0.25 1", truth) }
     NR <= 5 && !(NF == 3 && $2 <= truth[NR] && truth[NR] <= $3) { bad = 1 }
     END { exit bad || NR < 5 }' stdout || fail "false bounds: $(<stdout)"
expect_status 3 bddcec --error --timeout 0.1 product.v odd.v -o stopped.bdd
expect_status 3 bddcount stopped.bdd
expect_equal '-inf inf' "$(<stdout)"
