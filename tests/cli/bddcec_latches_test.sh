#!/bin/bash
# Latches, clocks, supplies and black boxes, as netlists have them.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# compare STATUS A B, where each circuit is the body of a module.
compare() {
  echo "module m (input c, r, e, d, output q); $2 endmodule" >a.v
  echo "module m (input c, r, e, d, output q); $3 endmodule" >b.v
  expect_status "$1" bddcec --library "$ROOT"/tests/support/cells.lib a.v b.v
}
both_ways() { compare "$1" "$3" "$2" && compare "$@"; }
says() { grep -q -- "$1" stdout stderr || fail "no '$1' in: $(cat stdout stderr)"; }

# Clocks are compared as functions.
plain='always @(posedge c) q <= d;'
on() { echo "wire k = $1; dff u (.CK(k), .D(d), .Q(q));"; }
both_ways 0 "$plain" "$(on '~(~c)')"
both_ways 0 "$plain" "$(on 'c & e | c & ~e')"
expect_equal 'equivalent: 2 of 2 outputs equal' "$(tail -1 stdout)"
both_ways 0 'always @(negedge c) q <= d;' "$(on '~c')"
both_ways 0 "$(on 'c & e')" "$(on '~(~c | ~e)')"
for clock in '~c' r 'c & e' "1'b0" 'c ^ e'; do both_ways 1 "$plain" "$(on "$clock")"; done
both_ways 1 "$(on 'c & e')" "$(on 'c & ~e')"
says '^q.clock: different on'
both_ways 2 "$(on 'c & e')" "$(on 'cut & e')"
says "'cut' is used"
both_ways 1 'always @(posedge c) if (c) q <= d;' 'always @* if (c) q = d;'
expect_status 1 bddcec --quick a.v b.v

# A file that names no clock has one clock, which is not gated.
printf 'INPUT(d)\nINPUT(r)\nINPUT(e)\nOUTPUT(q)\nq = DFF(d)\n' >plain.bench
compare 1 "$plain" "$(on 'c & e')"
expect_status 0 bddcec --library "$ROOT"/tests/support/cells.lib plain.bench a.v
expect_status 1 bddcec --library "$ROOT"/tests/support/cells.lib plain.bench b.v

# Sets, resets and start values.
async='always @(posedge c, negedge r) if (!r) q <= 0; else q <= d;'
both_ways 0 "$async" 'dffr u (.CK(c), .RN(r), .D(d), .Q(q));'
both_ways 1 "$async" "${async/, negedge r/}"
says '^q.reset: different'
both_ways 1 "$async" "${async/<= 0/<= 1}"
both_ways 0 "$plain" "dffr u (.CK(c), .RN(1'b1), .D(d), .Q(q));"
both_ways 1 "initial q = 0; $plain" "initial q = 1; $plain"
compare 1 "initial q = 0; $plain" "$plain"
compare 0 "$plain" "initial q = 0; $plain"
says '1 start value is given by one circuit only'

# A partner may store the complement, which turns a set into a reset.
both_ways 0 "$plain" 'dff u (.CK(c), .D(d), .QN(n)); inv i (.A(n), .Y(q));'
both_ways 1 "$plain" 'dff u (.CK(c), .D(d), .QN(q));'
both_ways 0 "${async/<= 0/<= 1}" 'dffr u (.CK(c), .RN(r), .D(~d), .Q(n)); assign q = ~n;'
both_ways 1 "initial q = 0; $plain" 'reg n = 0; always @(posedge c) n <= ~d; assign q = ~n;'

# Latches are paired by nets, by instances or by behaviour, whichever gives a proof.
pair() { echo "dff $1 (.CK(c), .D($5), .Q($2)); dff $3 (.CK(c), .D(e), .Q($4)); assign q = $2 & ~$4;"; }
for names in 'u x v y' 'u t v s' 'v s u t' 'v t u s' 'f x g y'; do
  # shellcheck disable=SC2086
  both_ways 0 "$(pair u s v t d)" "$(pair $names d)"
done
both_ways 1 "$(pair u s v t d)" "$(pair u t v s r)"
says '1 different'
both_ways 2 "$(pair u s v t d)" "$(pair f x g y r)"
says '--sequential needs no partners'

# Only a proof tells these two apart, and the first pairing fails on one input in 2^40.
rare() {
  echo "module m (input c, input [39:0] v, output y, z); reg $1, $2; assign y = $1, z = $2;
    always @(posedge c) begin $1 <= v == 40'h5A17C3E981; $2 <= v == 40'hB2946D0F37; end endmodule"
}
expect_status 0 bddcec <(rare s t) <(rare t s)
BDDSTREAM_TEST_THRESHOLDS=1 expect_status 0 bddcec <(rare s t) <(rare x w)

# A clock-gating cell is an enable.
gated() { echo "gate g (.CK(c), .E($1), .SE(1'b0), .GCK(k)); dffr u (.CK(k), .RN(r), .D(d), .Q(q));"; }
both_ways 0 "${async/else/else if (e)}" "$(gated e)"
both_ways 1 "${async/else/else if (e)}" "$(gated '~e')"
both_ways 1 "$async" "$(gated e)"

# What goes into a black box is compared, and only boxes of one cell are partners.
box() { echo "$1 (.CK(c), .W($2), .R(w)); assign q = ~w;"; }
both_ways 0 "$(box 'ram u' 'd & e')" "$(box 'ram other' '~(~d | ~e)')"
both_ways 1 "$(box 'ram u' 'd & e')" "$(box 'ram u' 'd | e')"
says '^u/W: different'
both_ways 2 "$(box 'ram u' d)" "$(box 'rom u' d)"
says "the cell 'ram' has no function"
expect_error "the cell 'ram' has no function" bddfault --library "$ROOT"/tests/support/cells.lib a.v
stub='endmodule module macro (input CK, W, output R);'
both_ways 0 "$(box 'macro u' d) $stub" "$(box 'macro u' '~(~d)') $stub"
both_ways 1 "$(box 'macro u' d) $stub" "$(box 'macro u' e) $stub"

# Supplies need no partner, unless logic reads them.
echo 'module m (input a, b, output y); assign y = ~(a & b); endmodule' >source.v
routed() { echo "module m ($1 P, G, input a, b, output y); nand2 u (.A(a), .B($2), .Y(y), .VDD(P), .VSS(G)); endmodule"; }
for way in input inout; do
  for option in --quick --by-position --sequential; do
    expect_status 0 bddcec $option --library "$ROOT"/tests/support/cells.lib source.v <(routed $way b)
  done
done
expect_error "inputs only in .*'P'" bddcec --library "$ROOT"/tests/support/cells.lib source.v <(routed input P)
