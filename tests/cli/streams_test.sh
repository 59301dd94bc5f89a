#!/usr/bin/env bash
# bddprime, bddnot, bddstrm and bddstat, as a user runs them.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

body() { "$@" | tail -n 1; }
figure() { { bddstat "$2" || (($? == 3)); } | awk -v key="$1" '$1 == key { print $2 }'; }
for level in $(seq 40); do bddprime "$level" -o "x$level"; done

# Every operation.
expect_output $'8000000\n(0~0):1.' bddprime 1
expect_output $'7\n~0.' bddprime true -t 7
expect_output '(=100)0~0):1)=99).' body bddprime 100
expect_output '~((0~0):1).' body bddnot x2
expect_output $'0\n~((0~0)(0~0)).' bddnot -t 0 x2
while read -r operation operands expected; do
  # shellcheck disable=SC2086
  expect_output "$expected" body bddstrm "$operation" ${operands//,/ }
done <<'TABLE'
and x1,x2 (0(0~0):1):2.
and x4,x2,x3,x1 (0(0(0(0~0):1):2):3):4.
or x1,x2 ((0~0):1~0):2.
xor x1,x2,x3 (((0~0):1~1):2~2):3.
nand x1,x2 ~(0(0~0):1):2.
nor x1,x2 ~((0~0):1~0):2.
xnor x1,x2 ~((0~0):1~1):2.
imp x1,x2 ~(0~(0~0):1):2.
diff x1,x2 (0~(0~0):1):2.
ite x1,x2,x3 (((0~0):1)(0~0):2):3.
maj x1,x2,x3 ((0(0~0):1):2(1~0):3):4.
copy x2 ((0~0):1).
TABLE
expect_output '(0~((0~0):1 0):2):3.' body bddstrm -e 'a & (b | ~c)' x1 x2 x3
expect_output 137846528820 bddcount <(bddstrm -e 'exactly(20, x1..x40)' x{40..1})
expect_output 420 bddcount <(bddstrm -e 'between(3, 6, x1..x9)' x{1..9})
expect_error "'nope' is not an operation" bddstrm nope x1
expect_error 'nand takes 2 files, not 3' bddstrm nand x1 x2 x3
expect_error "'c' is file 3" bddstrm -e 'a & c' x1 x2
expect_error 'level from 1 to 4000000' bddprime 0

expect_output '{"nodes": 1, "temporary": 0, "bytes": 19, "table": 8000000, "vars": 2, "complete": true, "covered": 1, "form": "text"}' \
  bddstat --json x2

# Fifos that are fed in the opposite order.
mkfifo first second
{
  bddprime 2 -o second
  bddprime 1 -o first
} &
expect_output '(0(0~0):1):2.' body timeout 20 bddstrm and first second
wait $!

# A script that opens the output before it feeds the input.
mkfifo question answer
timeout 20 bddstrm copy question -o answer &
expect_output $'8000000\n(0~0):1.' timeout 20 bash -c 'exec <answer; bddprime 1 -o question; cat'
wait $!

# Output starts while the input is still open.
mkfifo slow result
bddstrm copy slow >result &
stage=$!
exec 3<>slow 4<result
printf '9\n((0(0~0):1):2(' >&3
read -r -t 20 -N 21 early <&4
expect_equal $'8000000\n((0(0~0):1):2' "$early"
printf '1~0):3):4.\n' >&3
exec 3>&-
expect_equal '(1~0):3):4.' "$(cat <&4)"
wait $stage

# Headers.
printf '# name 1 a\n# name 2 b\n1\n(0~0):1.\n' >ab
printf '# name 1 b\n1\n(0~0):1.\n' >b
printf '# name 3 b\n1\n(((0~0):1)).\n' >late-b
expect_output 'a=1 b=1' bddsat --names <(bddstrm and ab b)
expect_output 'a=1 b=1' bddsat --names <(bddstrm and ab late-b)
bddexpr -t 10 'between(3, 6, x101..x109)' -o band
(($(figure nodes band) < 200))
bddstrm and x1 <(bddprime 50) | timeout 20 bddstrm xor -t 10 - <(cat band) >mixed
(($(figure nodes mixed) < 400))
bddcmp mixed <(bddexpr 'between(3, 6, x101..x109) ^ (x1 & x50)')
for tens in {1..9}; do bddexpr "x${tens}0 -> x$((tens + 1))0" -o "link$tens"; done
expect_output $((11 << 40)) bddcount --given "$(seq -s , -f 'x%g=0' 1 2 99)" <(bddstrm and link?)

# Partial streams.
bddstrm xor x{1..40} -o parity
expect_status 3 bddstrm copy -t 5 --limit 10K parity -o part
grep -q 'size limit.*covers' stderr
expect_equal no "$(figure complete part)"
(($(stat -c %s part) <= 10240))
expect_status 3 bddstrm xor part x40 -o later
expect_equal "$(figure covered part)" "$(figure covered later)"
expect_status 3 bddstrm copy -t 5 --timeout 0.1 parity -o /dev/null
bddstrm -q copy -t 5 parity >result &
stage=$!
{ head -c 1 && kill -INT $stage && cat; } <result >interrupted
expect_status 3 wait $stage
expect_status 3 bddstat interrupted
head -c 100 parity >cut.bdd
for command in bddnot 'bddstrm copy'; do
  # shellcheck disable=SC2086
  expect_error 'cut short.*--partial' $command cut.bdd
  ! grep -q '\.$' stdout || fail "$command ended a cut stream with a dot"
  # shellcheck disable=SC2086
  expect_status 3 $command --partial cut.bdd
  expect_equal '?' "$(tail -c 2 stdout)"
done

# The cliff is named on a standard error that is no terminal.
mkfifo messages
bddstrm copy -t 5 --timeout 60 parity -o /dev/null 2>messages &
stage=$!
{ read -r warning && kill $stage; } <messages
[[ $warning == *'too small'*--table* ]] || fail "the warning was '$warning'"

# Depth, and a MaxID that is only a bound.
deep=$(sanitized && echo 100000 || echo 1000000)
bddstrm and <(bddprime "$deep") <(bddprime $((deep - 1))) | bddnot >deep.bdd
expect_equal "$deep" "$(figure vars deep.bdd)"
expect_equal 2 "$(figure nodes deep.bdd)"
within_memory 12 bddstrm and -t 18446744073709551615 x1 <(bddprime -t 4000000000 2) >/dev/null

# Many small operands take another route, to the same bytes.
for level in $(seq 12); do bddexpr "x$level ^ x$((level + 1)) | x$((level + 3))" -o "clause$level"; done
for table in 0 7 1000; do
  bddstrm and -t $table clause* | cmp - <(bddstrm -e 'a&b&c&d&e&f&g&h&i&j&k&l' -t $table clause*)
done
