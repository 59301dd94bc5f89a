#!/usr/bin/env bash
# bddreach and bddcec --sequential: reset values, reports, refusals, stops and checkpoints.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

expect_states() {
  expect_status 0 bddreach "${@:3}"
  expect_equal "states $1"$'\n'"depth $2" "$(head -2 stdout)"
}

expect_unsafe() {
  expect_status 1 bddreach --check "${@:2}"
  expect_equal "unsafe $1" "$(head -1 stdout)"
}

# counter BITS: it counts while `go` is true, and its output is true at the last value.
counter() {
  echo -e "INPUT(go)\nOUTPUT(c$1)\nc0 = BUFF(go)"
  for ((i = 0; i < $1; i++)); do
    echo -e "q$i = DFF(d$i)\nd$i = XOR(q$i, c$i)\nc$((i + 1)) = AND(q$i, c$i)"
  done
}

# A latch that keeps its value, with each format's reset values.
printf 'OUTPUT(q)\nq = DFF(q)\n' >keep.bench
expect_output safe bddreach --check keep.bench
expect_equal 'bddreach: keep.bench: no assertions or bad states, so a true output counts as bad' \
  "$(<stderr)"
expect_output safe bddreach --check -q keep.bench
expect_equal '' "$(<stderr)"
expect_output safe bddreach --check <<<$'aag 1 0 1 1 0 1\n2 2\n3\n2'
expect_equal '' "$(<stderr)"
expect_states 1 0 keep.bench
expect_equal '' "$(<stderr)"
for case in ':2' '0:1' '1:1' '2:2' '3:2'; do
  expect_states "${case#*:}" 0 <<<$'.model m\n.outputs q\n.latch q q '"${case%:*}"
done
expect_states 1 0 <<<$'aag 1 0 1 0 0\n2 2'
expect_states 2 0 <<<$'aag 1 0 1 0 0\n2 2 2'
expect_unsafe 0 <<<$'aag 1 0 1 1 0\n2 2 1\n2'
keep='module m(input c, output q); reg r RESET; always @(posedge c) r <= r; assign q = r; endmodule'
expect_output safe bddreach --check <<<"${keep/RESET/= 0}"
expect_unsafe 0 <<<"${keep/RESET/}"
grep -Eqx 'start [qr]=1' stdout || fail "no start in $(<stdout)"
expect_states 1 0 "$ROOT/examples/circuits/adder.bench"

# Two latches shift an input. The output is no property, and the second bad state is both being 1.
shift='2\n4 2\n6 4 6\n1\n0\n8\nCONSTRAINT\n8 4 6\n10 2 4'
printf 'aag 5 1 2 1 2 2 1\n%b\n' "${shift/CONSTRAINT/1}" >free.aag
printf 'aag 5 1 2 1 2 2 1\n%b\n' "${shift/CONSTRAINT/11}" >spaced.aag
printf 'aag 5 1 2 1 2 2 1\n%b\n' "${shift/CONSTRAINT/9}" >last.aag
expect_states 4 2 free.aag
expect_states 3 1 spaced.aag
expect_states 3 1 last.aag
for method in auto sweep forward backward bounded pdr; do
  expect_unsafe 2 free.aag --method $method --witness witness
  expect_output 'unsafe 2' "$ROOT/tests/support/replay_witness.py" free.aag witness
  [[ $method != bounded ]] || continue
  expect_output safe bddreach --check spaced.aag --method $method
  expect_output safe bddreach --check last.aag --method $method --witness none
done
expect_equal '0 b0 . 0 b1 .' "$(xargs <none)"
sed '4s/1/0/' witness >wrong
expect_status 1 "$ROOT/tests/support/replay_witness.py" free.aag wrong

counter 3 >three.bench
expect_output '{"states": "8", "depth": 7, "latches": 3}' bddreach --json three.bench
expect_status 1 bddreach --check --json three.bench
expect_equal "unsafe 7 ['c3'] {} $(printf "{'go': 1} %.0s" {1..7}){'go': 1}" \
  "$(python3 -c 'import json; *head, trace = json.load(open("stdout")).values(); print(*head, *trace)')"

# The set is a stream over the latches, in the order of the file unless another is named.
printf 'INPUT(x)\nOUTPUT(a)\na = DFF(x)\nb = DFF(n)\nc = DFF(x)\nn = NOT(x)\n' >set.bench
bddreach set.bench -o set.bdd >/dev/null
bddexpr '~a & (b | ~b) & ~c | a & ~b & c' | bddcmp set.bdd
expect_equal 3 "$(bddreach set.bench --order reverse -o - 2>/dev/null | tee reversed.bdd | bddcount)"
expect_equal 'c b a' "$(sed -n 's/^# name [0-9]* //p' reversed.bdd | xargs)"

flops() { printf '.model m\n.inputs d c k\n.outputs p q\n.latch d p %s 0\n.latch p q %s 0\n' "$@"; }
expect_states 4 2 <(flops 're c' 're c')
expect_error "several clocks.*'c'.*'k'" bddreach <(flops 're c' 're k')
expect_error 'several clocks.*rising.*falling' bddreach --check <(flops 're c' 'fe c')
expect_error 'transparent' bddreach <(flops 'ah c' 'ah c')
expect_error 'comes from a gate' bddreach <(flops 're g' 're g' && printf '.names c k g\n11 1\n')
expect_error 'liveness' bddreach --check <<<$'aag 1 0 1 1 0 0 0 1\n2 3\n2\n1\n2'
expect_unsafe 1 <<<$'aag 2 1 1 0 0 1 0 0 1\n2\n4 2\n4\n3' # Fairness does not restrict bad states.
expect_error 'nothing to check' bddreach --check <<<$'aag 1 0 1 0 0\n2 3'
expect_error 'needs --check' bddreach --witness w three.bench
expect_error 'needs --check' bddreach --method pdr three.bench
expect_error 'is not auto' bddreach --method best three.bench

# Stopped, it says what is true. A counter has one state more than it has taken steps.
counter 40 >long.bench
expect_status 3 bddreach long.bench --timeout 0.5 --checkpoint long -o partial.bdd
read -r _ states _ depth _ < <(xargs <stdout)
expect_equal "states-at-least $((depth + 1))" "$(head -1 stdout)"
(($(bddcount long/reached.bdd) <= states)) || fail "the checkpoint is ahead of the report"
expect_status 3 bddcount partial.bdd
expect_status 3 bddreach --check long.bench --timeout 0.5 --checkpoint long --witness witness
[[ $(<stdout) =~ ^undecided.safe\ up\ to\ ([0-9]+)\ steps$ ]] || fail "it said $(<stdout)"
grep -qx "safe-before $((BASH_REMATCH[1] + 1))" long/checkpoint.txt || fail "the bound is not kept"
expect_equal '2 b0 .' "$(xargs <witness)"

# Killed, it goes on to the same result.
bits=15
counter $bits >killed.bench
bddreach killed.bench --checkpoint work >/dev/null &
wait_until test -e work/reached.bdd
kill -9 $! 2>/dev/null || true
wait $! 2>/dev/null || true
expect_states $((2 ** bits)) $((2 ** bits - 1)) killed.bench --checkpoint work --order reverse
expect_error 'another circuit' bddreach three.bench --checkpoint work
head -c -3 work/reached.bdd >cut.bdd
mv cut.bdd work/reached.bdd
expect_error 'reached.bdd' bddreach killed.bench --checkpoint work
echo circuit >work/checkpoint.txt
expect_error 'work' bddreach killed.bench --checkpoint work
expect_error 'cannot make the folder' bddreach three.bench --checkpoint three.bench

# Two rings that each hold a 1 at the same place. In the order of the file their states need
# 2^(n + 1) nodes, which is past the cap, and so is the checkpoint that the second run reads.
n=17
for ring in a b; do
  for ((i = 0; i < n; i++)); do echo ".latch $ring$(((i + n - 1) % n)) $ring$i $((i == 0 ? 1 : 2))"; done
done | cat <(printf '.model rings\n.outputs a0\n') - >rings.blif
for _ in first again; do
  within_memory 8 bddreach rings.blif --order input --memory 8M --checkpoint rings -o rings.bdd >stdout
  expect_equal "states $((4 ** n - 3 ** n)) depth $((n - 1))" "$(head -2 stdout | xargs)"
  expect_output $((4 ** n - 3 ** n)) bddcount rings.bdd
done
expect_states $((4 ** n - 3 ** n)) $((n - 1)) rings.blif

counter 12 >deep.bench
for _ in first again; do
  expect_unsafe 4095 deep.bench --method forward --checkpoint deep
  expect_equal 4096 "$(grep -c '^[0-9]* *1$' stdout)"
done

# A counter of two bits, and a ring of four latches.
counter 2 >binary.bench
ring() {
  printf '.model m\n.inputs go %s\n.outputs c2\n.names go r3 c2\n11 1\n' "$1"
  for i in 0 1 2 3; do
    printf '.latch d%d r%d re %s %d\n' $i $i "$1" $((i == $2))
    printf '.names go r%d r%d d%d\n11- 1\n0-1 1\n' $(((i + 3) % 4)) $i $i
  done
}
expect_status 0 bddcec --sequential binary.bench <(ring clk 0)
expect_status 0 bddcec --sequential <(ring clk 0) <(ring clock 0)
expect_status 1 bddcec --sequential binary.bench <(ring clk 1)
expect_equal 'step go 0 1 1 1 2 1 different: c2 at step 2' "$(xargs <stdout)"
expect_status 1 bddcec --sequential --json binary.bench <(ring clk 1)
python3 -c 'import json; r = json.load(open("stdout")); assert (r["steps"], r["different"]) == (2, ["c2"])'
expect_error 'several clocks' bddcec --sequential <(ring clk 0) <(ring clk 0 | sed 's/ re / fe /')
expect_error 'do not match' bddcec --sequential binary.bench three.bench
expect_status 1 bddcec --sequential --by-position binary.bench three.bench
expect_status 3 bddcec --sequential --by-position --timeout 0.3 long.bench <(counter 41)
grep -q '^undecided' stdout || fail "it said $(<stdout)"
