#!/usr/bin/env bash
# What bddreach and bddcec --sequential make of unknown values, asynchronous controls, clocks,
# constraints, assertions, start values and reset sequences.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# design NAME BODY: writes NAME.v, with the inputs c, r and a and the output y.
design() { echo "module m(input c, r, a, output y); $2 endmodule" >"$1.v"; }

expect_first() {
  expect_status "$1" "${@:3}"
  expect_equal "$2" "$(head -1 stdout)"
}
expect_unsafe() { expect_first 1 "unsafe $1" bddreach --check "${@:2}"; }
expect_safe() { expect_first 0 safe bddreach --check "$@"; }
expect_count() { expect_first 0 "states $1" bddreach "${@:2}"; }
expect_same() { expect_status 0 bddcec --sequential "$@"; }
expect_different() {
  expect_status 1 bddcec --sequential "${@:2}"
  expect_equal "at step $1" "$(grep -o 'at step.*' stdout)"
}

# An unknown value may be either, but only where it occurs.
load() { design "$1" "reg q = 0; always @(posedge c) q <= $2; assign y = ${3:-q};"; }
load next "a ? 1'bx : 1'b0"
load shown a "q ? 1'bx : 1'b0"
load guarded "q ? 1'bx : 1'b0"
for method in auto pdr forward backward; do
  expect_unsafe 1 next.v --method $method --order reverse
  expect_equal '1 1' "$(awk '$1 == "0" { print $3, $4 }' stdout)"
  expect_unsafe 1 shown.v --method $method
  expect_safe guarded.v --method $method
done
expect_count 2 next.v
printf '%s\n' .model\ m '.inputs a' '.outputs q' '.latch n q 0' '.names n' >plain.blif
printf '%s\n' .exdc '.inputs a' '.outputs n' '.names a n' '1 1' | cat plain.blif - >free.blif
expect_safe plain.blif
expect_unsafe 1 free.blif
expect_same free.blif plain.blif

# In a comparison, any one choice of the unknown values will do, and none hides a sure difference.
load zero "1'b0"
load copy a
load one "1'b1"
load masked "a ? 1'bx : 1'b0" 'q & r'
load late "1'b0" 'r & a'
for other in next zero copy; do
  expect_same next.v $other.v
  expect_same $other.v next.v
done
expect_different 1 next.v one.v
expect_equal 0 "$(awk '$1 == "0" { print $3 }' stdout)"
expect_different 0 masked.v late.v
design inverted 'reg p = 1; always @(posedge c) p <= ~a; assign y = ~p;'
expect_error "unspecified next value of 'A.q'" bddcec --sequential next.v inverted.v

# An asynchronous control acts within the step, and may be gone again before the edge.
for control in 'posedge r:r' 'negedge r:!r'; do
  for value in 0 1; do
    body="reg q = !$value, seen = 0; always @(posedge c) seen <= seen | ${control#*:};
      always @(posedge c EVENT) if (${control#*:}) q <= $value;"
    design at_once "${body/EVENT/or ${control%:*}} assign y = q == $value && !seen;"
    design pulse "${body/EVENT/or ${control%:*}} assign y = q == $value && !seen && !(${control#*:});"
    design synchronous "${body/EVENT/} assign y = q == $value && !seen;"
    expect_unsafe 0 at_once.v
    expect_unsafe 1 pulse.v
    grep -q no-edge stdout || fail "no pulse in $(<stdout)"
    expect_safe synchronous.v
    expect_count 3 at_once.v
    expect_count 2 synchronous.v
    expect_different 0 at_once.v synchronous.v
    expect_same pulse.v pulse.v
  done
done
design unknown "reg q = 0; always @(posedge c or posedge r) if (r) q <= 1'bx; assign y = q;"
expect_error "an x reaches the asynchronous.*'q'" bddreach --check unknown.v

# Clocks that are not the same input are refused.
design other 'reg q = 0; always @(posedge r) q <= a; assign y = q;'
echo 'module m(input r, a, output y); reg q = 0; always @(posedge r) q <= a; assign y = q; endmodule' >only.v
design divided 'reg q = 0; always @(posedge q) q <= a; assign y = q;'
design tied "wire k = 1'b0; reg q = 0; always @(posedge k) q <= a; assign y = q;"
design floating 'wire k; reg q = 0; always @(posedge k) q <= a; assign y = q;'
expect_error 'several clocks' bddcec --sequential copy.v other.v
expect_error 'several clocks' bddcec --sequential copy.v only.v
expect_error 'several clocks' bddcec --sequential only.v copy.v
for file in divided tied floating; do expect_error "'[qk]'" bddreach --check $file.v; done

# The latch starts at 0, and the constraint wants 1.
printf 'aag 1 0 1 1 0 0 1\n2 3\n2\n2\n' >stuck.aag
expect_error 'no start state' bddreach --check stuck.aag --witness witness
[[ ! -e witness && ! -s stdout ]] || fail 'a vacuous check has a result'
expect_error 'no start state' bddcec --sequential stuck.aag stuck.aag
expect_count 0 stuck.aag
expect_unsafe 0 stuck.aag --start l0=1

# Without outputs, bad states are compared.
expect_same <(printf 'aag 1 0 1 0 0 1\n2 3\n2\n') <(printf 'aag 1 0 1 0 0 1\n2 3 1\n3\n')
expect_different 1 <(printf 'aag 1 0 1 0 0 1\n2 3\n2\n') <(printf 'aag 1 0 1 0 0 1\n2 2\n2\n')

# Assertions replace the outputs as properties, also in an instance, and assumptions constrain.
load asserted a 'a; low: assert property (!q)'
load assumed a 'a; assert property (!q); assume property (!a)'
load inner a 'a; watch w(q); endmodule module watch(input q); low: assert property (!q)'
load temporal a 'a; assert property (@(posedge c) a |=> q)'
load immediate 'a; always @(posedge c) assert (q)'
expect_unsafe 1 asserted.v
expect_unsafe 1 inner.v
expect_equal 'bad w/low' "$(sed -n 2p stdout)"
expect_safe assumed.v
expect_error 'checked at every step; leave out' bddreach --check temporal.v
expect_error 'assert property \(EXPRESSION\)' bddreach --check immediate.v
load unasserted a a
expect_status 0 bddcec asserted.v unasserted.v
cells() { printf '%s\n' .model\ m '.inputs a e' '.latch a q 0' '.names q ok' '0 1' "$@"; }
expect_unsafe 1 <(cells ".subckt \$assert A=ok EN=e")
expect_safe <(cells ".subckt \$assert A=ok EN=e" ".subckt \$assume A=ok EN=e")

# Start values.
design vector 'reg [2:0] q; reg p = 1; always @(posedge c) {p, q} <= {p, q}; assign y = q == 6 && p;'
expect_count 8 vector.v
expect_count 1 vector.v --start 0
expect_count 4 vector.v --start '0,p=x, q[1]=X'
expect_safe vector.v --start q=3
expect_unsafe 0 vector.v --start q=0b110
expect_unsafe 0 vector.v --start 1 --start 'q[0]=0'
expect_safe vector.v --start q=6,p=0
expect_error "no latch is called 'a'" bddreach vector.v --start a=1
expect_error "8 does not fit.*'q'" bddreach vector.v --start q=8
expect_error 'not a value' bddreach vector.v --start q
expect_error 'not a value' bddreach vector.v --start ''
expect_same vector.v vector.v
expect_different 0 vector.v vector.v --start A.q=6,B.q=0
design flipped 'reg [2:0] q; reg p = 1; always @(posedge c) {p, q} <= {p, q}; assign y = q == 1 && p;'
expect_different 0 vector.v flipped.v
grep -q -- --start stderr || fail "no advice in $(<stderr)"
expect_same vector.v flipped.v --start 0

# The reset needs two steps to reach t. It leaves u and v unknown, but equal.
design slow 'reg s, t, u, v; always @(posedge c) begin s <= s & !r; t <= s; u <= a; v <= a; end
  assign y = t | u ^ v;'
for method in auto pdr forward backward; do
  expect_unsafe 0 slow.v --reset r=1 --method $method
  expect_safe slow.v --reset r=1:2 --method $method --checkpoint sequence
done
expect_error 'other start values' bddreach --check slow.v --reset r=1 --checkpoint sequence
expect_count 4 slow.v --reset r=1
expect_count 2 slow.v --reset r=1 --reset a=0
expect_equal 'depth 1' "$(sed -n 2p stdout)"
expect_same slow.v zero.v --reset r=1:2
expect_status 1 bddreach --check slow.v --reset r=0,a=1:2 --json
python3 -c 'import json; r = json.load(open("stdout"))
assert (r["steps"], r["start"]["s"], r["reset"], len(r["trace"])) == (0, 1, [{"r": 0, "a": 1}] * 2, 1)'
expect_error "no input is called 's'" bddreach slow.v --reset s=1
expect_error 'number of steps' bddreach slow.v --reset r=1:0
expect_error 'limit of 10000' bddreach slow.v --reset r=1:10001
