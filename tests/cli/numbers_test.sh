#!/usr/bin/env bash
# Number streams through all the commands.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

python3 "$ROOT/tests/support/random_numbers.py" 11

number() { bddexpr --number "$@"; }
expect_output $'# requires numbers\n# vars 2\n9\n+3((0+1 0):1+2 1):2.' number -t 9 '3 + 2*x1 + x2'
number '3 + 2*a*b - max(c, d)' -o f
expect_output 44 bddcount f
expect_output 88 bddcount --vars 5 f
expect_output 26 bddcount --given a=1 f
expect_output $'0\t3\n1\t1' bddcount --histogram <(bddexpr 'a & b')
printf 'a 0.5\nb 0.1\nc 1\nd 0.3\n' >weights
expect_output 2.1 bddcount --weights weights f
expect_output $'2\t0.95\n4\t0.05' bddcount --histogram --weights weights f
expect_output $'a=0 c=0 d=0\t3' bddsat --max --given a=0 --names --show-cost f
expect_output 1 bddcount <(number 'exists(y: y & x1)')
expect_output 4 bddcount <(bddexpr 'word(a0..a9) * word(b0..b9) == 1003')

# Streams that were stored in this format, with the histograms of their formulas.
for stream in "$ROOT"/tests/fixtures/numbers-1/*.bdd*; do
  bddcount --histogram "$stream" | cmp - "${stream%.*}.tsv"
done

# Comparing, copying and reordering.
bddsubst --order <(echo d c b a) f -o reordered
expect_equal '# name 1 d' "$(grep 'name 1' reordered)"
bddcmp f reordered
bddcmp <(number '0.5*a + 0.5*a') <(bddexpr a)
expect_status 1 bddcmp --names f <(number '3 + 2*a*b - max(c, d) + a*d')
expect_equal 'a=1 b=0 c=0 d=1' "$(<stdout)"
bddtee copy <f >passed
cmp passed f
bddconv --to binary f | bddconv --to text -t 1 | cmp - <(bddstrm copy -t 1 copy)
expect_equal 'denominator 4' "$(number 0.25 | bddstat | grep denominator)"
expect_equal '2 3 4 5' "$(bddconv --to dot f | sed -n 's/.*leaves.*label="\([0-9]*\)".*/\1/p' | sort | xargs)"
bddconv --to dddmp --name one --name two f <(bddexpr 'd & e') | bddconv --root two --to text | bddcmp <(bddexpr 'd & e')

# What needs a Boolean stream says so, and writes nothing.
for command in bddnot 'bddstrm and f' 'bddstrm -e a' 'bddsubst --exists a' bddsat 'bddsat --sample 1' \
  'bddcount --marginals' 'bddconv --plain' 'bddconv --to blif'; do
  # shellcheck disable=SC2086
  expect_error 'number' $command f
  [[ ! -s stdout ]] || fail "$command wrote something"
done
expect_error 'second number' number 'a; b'
expect_error 'expected a number' number 'vars a'
expect_error 'no variable x9' bddsubst --sum x9 f
expect_error 'takes 2 files' bddstrm sub f
expect_error '127 bits' bddstrm mul <(number 'word(x2..x65)') <(number '18446744073709551616*x1')
expect_error '1/3 is no decimal' bddconv --to dddmp <(printf '# requires numbers\n# denominator 3\n0 +1 0.')

# A partial stream gives only what is true.
printf '# requires numbers\n# vars 2\n9\n+3((0+1 0):1+2?' >partial
expect_partial() {
  expect_status 3 "${@:2}"
  expect_equal "$1" "$(tail -n "$(wc -l <<<"$1")" stdout)"
}
expect_partial '-inf inf' bddcount partial
expect_partial '7 7' bddcount --given x1=0 partial
expect_partial $'3\t1\t3\n4\t1\t3' bddcount --histogram partial
expect_partial $'01\t4' bddsat --max --show-cost partial
expect_partial '+6((0+2 0):1?' bddstrm add partial partial
expect_partial '+7(0?' bddsubst --sum x2 partial
expect_partial '?' bddsubst --sum x1 partial
expect_partial '((0~0):1?' bddstrm gt partial <(number 3)
expect_partial '-inf inf' bddcount <(number -q --timeout 0.05 'word(a0..a30) * word(b0..b30)')
expect_partial '-inf inf' bddcount --partial <(bddconv --to binary f | head -c 35)
expect_status 3 bddcmp partial <(number '3 + x2 + 9*x1')
expect_status 1 bddcmp partial <(number '3 + 2*x2')

# A stream that ends before it shows its kind may have a negative sum, and so may its copies.
for bytes in 0 2 10 18; do
  expect_partial '-inf inf' bddcount --partial --vars 4 <(head -c "$bytes" f)
  expect_partial '-inf inf' bddcount --partial <(bddconv --to binary f | head -c "$bytes")
done
expect_partial '0 4' bddcount --partial --vars 2 <(printf '# v')
mkfifo silent
exec 3<>silent
for command in 'bddstrm copy' bddtee 'bddconv --to text' 'bddconv --to binary -t 9' 'bddsubst --drop --set x1=1'; do
  read -ra words <<<"$command"
  for seconds in 0 0.01; do
    expect_status 3 "${words[@]}" --timeout "$seconds" <silent
    cp stdout kindless
    expect_partial '-inf inf' bddcount kindless
  done
  expect_partial '-inf inf' bddcount <("${words[@]}" -q <kindless)
done
exec 3>&-
# So may the result of any command that is stopped before it has begun.
for command in 'bddstrm '{add,sub,mul,min,max}' f f' 'bddstrm copy f' 'bddconv --to text f' \
  'bddsubst --'{sum,max,min}' x1 f' 'bddsubst --'{'set x1=1','order f'}' f' 'bddexpr --number 1-2*x1'; do
  read -ra words <<<"$command"
  expect_partial '-inf inf' bddcount <("${words[@]}" -q --timeout 0)
done
expect_partial '0 inf' bddcount <(bddnot -q kindless)
expect_partial '0 inf' bddcount <(bddsubst -q --exists x1 kindless)

# Values that are too many for the memory are sorted in ranges.
bddcount --histogram -m 8M <(number 'word(x1..x16) - 30000') | cmp - <(seq -f $'%g\t1' -30000 35535)
bddsubst --rename x1=x4,x3=x2 <(number 'x1 - 3*x2*x3') | bddcmp - <(number 'x4 - 3*x2')

# A number stream gives its order as any other does.
expect_equal 'a=1 b=0' "$(bddexpr '~b & a' | bddsubst --order f | bddsat --names)"

# A sum is written while its operand is still arriving.
mkfifo slow
bddstrm add slow <(number '2*x1 + x2') >early &
exec 3>slow
printf '# requires numbers\n# vars 2\n9\n+3((0+1 0):1+2 ' >&3
wait_until grep -qF '+3((0+2 0):1' early
printf '1):2.' >&3
exec 3>&-
wait $!
bddcmp early <(number '3 + 4*x1 + 2*x2')

# Half a million nodes, which would take 32M as levels.
within_memory 16 bddexpr --number -m 16M -b 'word(a0..a14) * word(b0..b14)' -o product
within_memory 16 bddstrm add -m 16M -b product product -o twice
expect_output $((2 * (2 ** 14 * (2 ** 15 - 1)) ** 2)) within_memory 16 bddcount -m 16M twice
