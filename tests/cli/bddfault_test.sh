#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
cp "$ROOT"/examples/circuits/* .

expect_status 0 bddfault <mux.bench
expect_equal '# inputs: s a b' "$(head -1 stdout)"
expect_equal $'hold/0\tredundant\t0\tb->hold/0 a->hold/0' "$(grep 'redundant.0' stdout)"
expect_equal '# 28 faults: 25 detected, 3 redundant, 0 undecided, coverage 89.28%
# 17 classes: 16 detected, 1 redundant, 0 undecided, coverage 94.11%' "$(tail -2 stdout)"

# Probabilities depend on neither the order nor the method.
cut -f1,3 stdout >probabilities
for flags in '--order reverse' '--nodes 0' '--nodes 12'; do
  # shellcheck disable=SC2086
  expect_equal "$(<probabilities)" "$(bddfault $flags mux.bench | cut -f1,3)"
done

# Each branch has a name of its own.
printf 'INPUT(a)\nOUTPUT(a)\nOUTPUT(y)\ny = XOR(a, a)\n' >twice.bench
expect_equal 'a/0 a/1 a->(a)/0 a->(a)/1 a->y:1/0 a->y:1/1 a->y:2/0 a->y:2/1 y/0 y/1' \
  "$(bddfault twice.bench | grep -v '^#' | cut -f1 | paste -sd ' ')"

# A wrong value where the output does not matter is no test.
printf '.i 2\n.o 1\n11 1\n01 -\n' >spare.pla
expect_equal $'i0/1\tredundant\t0' "$(bddfault spare.pla | grep '^i0/1')"

# A test set is graded as it was made, however it is saved, and a poor one has its misses listed.
expect_status 0 bddfault --patterns tests mux.bench
expect_equal 4 "$(grep -c '^[01]\{3\}$' tests)"
expect_status 0 bddfault --grade <(printf '\xEF\xBB\xBF' && sed 's/[01]/& /g; s/$/\r\n/' tests) mux.bench
expect_equal '# 17 classes: 16 detected, 1 redundant, 0 missed, 0 undecided, coverage 94.11%' "$(tail -1 stdout)"
expect_status 0 bddfault --grade - mux.bench <<<'000 # all low'
expect_equal '# 17 classes: 3 detected, 1 redundant, 13 missed, 0 undecided, coverage 17.64%' "$(tail -1 stdout)"
expect_equal 14 "$(grep -vc '^#' stdout)"
expect_error 'input:2: the pattern has 2 digits, but the circuit has 3 inputs' bddfault --grade - mux.bench <<<$'000\n01'
expect_error 'input:1: .*only the digits 0 and 1' bddfault --grade - mux.bench <<<'0X1'

expect_error '^bddfault: standard input:2: ' bddfault <<<$'.i 1\n1 1'

# At a limit, the patterns found so far are still reported.
"$ROOT"/examples/multiplier/multiplier.sh 16 >large.bench
if ! sanitized; then
  expect_status 3 within_memory 64 bddfault --memory 64M --timeout 2 large.bench
  grep -Eq $'^p16/0\t[01]{32}\t-' stdout || fail "no pattern for p16/0"
fi

# A clock's faults are outside the model, and not redundant. An x would make patterns unsure.
echo 'module m (input c, d, output reg q); buf (k, c); always @(posedge k) q <= d; endmodule' >flop.v
expect_status 0 bddfault flop.v
expect_equal '# 4 faults: 4 detected, 0 redundant, 0 undecided, coverage 100.00%' "$(grep 'faults:' stdout)"
echo "module m (input a, b, output y); wire w = a ? b : 1'bx; buf (y, w); endmodule" >unknown.v
expect_error "unknown.v:1: an x reaches the output 'y'" bddfault unknown.v
expect_error "an x reaches the net 'w'" bddbuild -o built --nets w unknown.v
