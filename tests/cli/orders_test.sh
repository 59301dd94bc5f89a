#!/usr/bin/env bash
# Commands that take several streams match their variables by name or by source number.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# Only one of two CNF files is reordered, so only one stream has numbers.
printf 'p cnf 3 1\n1 -3 0\n' | bddcnf --order <(echo 3 1 2) -o moved
printf 'p cnf 3 2\n3 0\n-2 0\n' | bddcnf --order input -o plain
expect_output '1 -2 3 0' bddsat --dimacs <(bddstrm and moved plain)
expect_output '1 -2 3 0' bddsat --dimacs <(bddstrm and plain moved)
expect_output '1 -2 3 0' bddsat --dimacs <(bddsubst --and plain moved)
expect_output '1 3 0' bddsat --dimacs <(bddstrm and <(bddprime 3) moved)
expect_output '1 3 5 0' bddsat --dimacs <(bddstrm and moved <(bddprime 3) <(bddprime 5))
bddcmp moved <(bddexpr 'x1 | ~x3')
bddconv --to dddmp moved -o moved.dddmp
bddconv --to text --root 2 plain moved.dddmp | bddcmp moved
bddconv --to text --root 2 moved.dddmp plain | bddcmp plain

# Projections keep their numbers, and an unnamed variable of a CNF file is none of a formula's.
printf 'p cnf 9 1\nc p show 2 9 0\n9 0\n' | bddcnf -o projected
expect_output '-2 3 9 0' bddsat --dimacs <(bddstrm and plain projected)
expect_output 2 bddcount <(bddstrm and plain projected)
printf 'c 2 b\np cnf 2 2\n-1 0\n2 0\n' | bddcnf -o half-named
expect_output 1 bddcount <(bddstrm and half-named <(bddexpr 'a & b'))

# Names count for more than numbers, and a stream with no labels goes by level.
printf 'c 1 b\nc 2 a\np cnf 2 2\n-1 0\n2 0\n' | bddcnf -o b-first
printf 'c 1 a\nc 2 b\np cnf 2 2\n1 0\n-2 0\n' | bddcnf -o a-first
bddcmp a-first b-first
expect_status 1 bddcmp --names <(bddexpr 'a & ~b') <(bddexpr 'b & ~a')
expect_equal 'a=0 b=1' "$(<stdout)"
bddcmp <(bddexpr 'a & ~b') <(bddexpr 'x1 & ~x2')
expect_output 'b=1 c=1 d=0' bddsat --names <(bddsubst --compose a=<(bddexpr 'c & ~d') <(bddexpr 'a & b'))
expect_error "two variables match 'a'" bddcmp <(bddexpr 'a & b') \
  <(printf '# vars 2\n# name 1 a\n# name 2 a\n9 0.')

# Streams whose variables keep their order still flow: this one never ends.
endless() { bddexpr -q -t 0 'xor(c1..c40)'; }
expect_status 3 bddstrm xor <(bddexpr 'a & b') <(endless) -t 0 --limit 10K --timeout 60
grep -q 'size limit' stderr

# The bounds of a stopped result hold whatever its operands declare.
# expect_true_bounds OPERAND
expect_true_bounds() {
  local truth lower upper
  truth=$(bddstrm -e 'a | b & c' shallow x1 "$1" | bddcount)
  expect_status 3 bddstrm -e 'a | b & c' shallow x1 "$1" --limit 100 -o stopped
  expect_status 3 bddcount stopped
  read -r lower upper <stdout
  ((lower <= truth && truth <= ${upper/inf/truth})) || fail "$1: $(<stdout)"
}
bddexpr 'between(3, 6, x1..x9)' -o shallow
bddprime 1 -o x1
bddprime 14 -o short
bddprime 14 -t 0 -o long
{ echo '# vars 2' && cat short; } >understated
for operand in short long understated; do expect_true_bounds $operand; done
expect_output $((420 << 4)) bddcount <(bddstrm and shallow short)
expect_error "correct its '# vars' line" bddstrm xor shallow <(echo '# vars 2' && cat long) -t 0 --limit 1K
