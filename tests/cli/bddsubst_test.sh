#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# gives FORMULA OPTION...: from a file and from a pipe, with tables down to 0.
gives() {
  local wanted=$1 table
  shift
  bddexpr "$wanted" -o wanted
  for table in 0 2 1000; do
    bddexpr -t $table "$formula" -o f
    bddsubst -t $table "$@" f | bddcmp wanted
    bddstrm -b -t $table copy f | bddsubst "$@" | bddcmp wanted
  done
}

formula='(x1 ^ x2) & (x3 | x40) | x2 & x4'
bddexpr 'x1 & x5' -o g
gives '(~x2 & x40) | x2 & x4' --set x1=1,x3=0
gives 'x3 | x40 | x4' --exists x1..x2
gives 'x2 & x4' --forall x1
gives '(x1 ^ x2) & (x1 & x5 | x40) | x2 & x4' --compose x3=g
printf 'x40, x3 # on top\r\n' >order
gives "$formula" --order order
bddsubst --order order f | bddconv --plain | bddcmp <(bddexpr '(x3 ^ x4) & (x2 | x1) | x4 & x5')
gives 'x1 ^ x2' --compose x3=g --set x40=1 --forall x4
gives 'x1 & x5 & (x3 | x40 | x4)' --and g --exists x2
gives 'x1 & x5 & (x3 | x40 | x4)' --and g --exists x2 --method sweep
gives '(x1 ^ x2) & (x4 | x40) | x1 & x3' --rename x1..x2=x2..x1,x3=x4 --rename x4=x3
gives 'x2 & x4' --rename x1=x2

# Dropped variables leave the counts, and new names change only the header.
bddexpr 'a & ~b | c & d' -o abcd
expect_output 'c=1 d=1' bddsat --names <(bddsubst --set a=0 --exists b --drop abcd)
expect_output 1 bddcount <(bddsubst --set a=0 --exists b --drop abcd)
bddsubst --rename a=b,b=z abcd | cmp - <(bddexpr 'b & ~z | c & d')
bddsubst --rename a=z,c=z --drop abcd | cmp - <(bddexpr 'z & ~b | z & d')
bddsubst --forall c --drop --order <(echo d) abcd | bddcmp <(bddexpr 'vars d; a & ~b')
expect_output '1 -3 0' bddsat --dimacs <(bddexpr 'x1 & x2 & ~x3' | bddsubst --exists x2 --drop)
bddsubst --minimal abcd | bddcmp <(bddexpr 'vars a, b; a & ~b & ~c & ~d | ~a & ~b & c & d')
bddsubst --minimal --exists c --drop abcd | bddcmp <(bddexpr 'vars a; ~b & (a ^ d)')
expect_error 'renamed twice' bddsubst --rename a=b,a=c abcd
expect_error 'needs a new name' bddsubst --rename a abcd
expect_error 'differ in length' bddsubst --rename x1..x2=x3 abcd

expect_error 'nothing to do' bddsubst f
expect_error "no variable 'y'" bddsubst --exists y f
expect_error 'needs a value' bddsubst --set x1=2 f
expect_error 'both 0 and 1' bddsubst --set x1=0 --set x1=1 f
expect_error 'more than one' bddsubst --exists x1 --forall x1 f
expect_error 'VARIABLE=FILE' bddsubst --compose x1 f
expect_error ':2: .*twice' bddsubst --order <(printf 'x1\nx1\n') f

# A stream is reordered by a list, or by another stream. Scripts may still say --align.
bddexpr 'a & ~b | c' -o first
bddexpr 'c | ~b & a' -o second
bddsubst --order <(echo a b c) second | cmp - first
bddsubst --order first second | cmp - first
bddsubst --order <(bddconv --to binary first) second | cmp - first
bddstrm xor --align first second | bddcmp <(bddexpr 'vars a, b, c; 0')
bddstrm --align -e 'a & b | c' first <(bddexpr 'e ^ b') <(bddexpr 'd & e & a') |
  bddcmp <(bddexpr '(a & ~b | c) & (e ^ b) | d & e & a')
printf 'p cnf 3 1\n1 -3 0\n' | bddcnf --order <(echo 3 1 2) -o numbered
bddstrm and --align <(bddprime 3) numbered | bddcmp <(bddexpr 'x1 & x3')
expect_output '1 3 0' bddsat --dimacs <(bddstrm and --align numbered <(bddprime 3))

# A partial input gives all that does not depend on its rest.
printf '# vars 3\n9 ((0(0~0):1):2(1?' >partial
expect_status 3 bddsubst --exists x2 partial -o result
expect_status 3 bddcount result
expect_equal '2 6' "$(<stdout)"

# Far more nodes than the memory holds: a bit of a 10 by 10 multiplier, written with a tiny table.
sanitized && exit
"$ROOT/examples/multiplier/multiplier.sh" 10 >mult.bench
bddbuild -q --order input mult.bench -o mult
bddstrm -q -t 1 copy "mult/$(awk '$2 == "p12" { print $3 }' mult/outputs.tsv)" -o large
(($(bddstat large | awk '$1 == "nodes" { print $2 }') > 150000))
mkdir spool
within_memory 8 bddsubst -q --memory 8M --tmpdir spool --exists x10 large -o small
bddstrm or <(bddsubst --set x10=0 large) <(bddsubst --set x10=1 large) | bddcmp small
seq 20 -1 1 | sed s/^/x/ >reversed
within_memory 8 bddsubst -q --memory 8M --tmpdir spool --order reversed large -o small
bddsubst --order reversed large | bddcmp small
for query in 'bddcount --marginals' 'bddsat --sample 9' 'bddsat --min'; do
  # shellcheck disable=SC2086
  within_memory 8 $query --memory 8M --tmpdir spool large >answer
  expect_equal "$($query large)" "$(<answer)"
done
expect_equal '' "$(ls -A spool)"
expect_error no-such-folder bddsubst --memory 8M --tmpdir no-such-folder --exists x10 large

# The order file of a build, whatever its names hold, and ranges of names.
printf 'aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 m[0,1]\ni1 two words\n' >names.aag
bddbuild names.aag --order reverse -o built
bddsubst --order built/order.txt built/out/1.bdd | bddcmp built/out/1.bdd
bddexpr 'a[0] & a[1] & a[2] & p09 & p10' >bus
expect_output 16 bddcount <(bddsubst --exists 'a[2]..a[1],p09..p10' bus)
expect_error "differ only in their last number" bddsubst --exists 'a[0]..p10' bus

# Sifting keeps the function and its labels, in memory and by sweeps.
bddexpr "vars a1..a17, b1..b17; $(seq 17 | sed 's/.*/a& \& b&/' | paste -sd'|')" -b -o pairs
within_memory 8 bddsubst -q --memory 8M --tmpdir spool --sift pairs -o sifted
expect_equal 'nodes 34' "$(bddstat sifted | head -1)"
bddcmp pairs sifted
bddexpr 'x1 & x5 | x2 & x6 | x3 & x7 | x4 & x8' >unlabelled
for method in auto sweep; do
  bddsubst --method $method --sift unlabelled >sifted
  expect_equal 'nodes 8' "$(bddstat sifted | head -1)"
  bddcmp unlabelled sifted
  bddsubst --method $method --set x2=0 --drop --sift unlabelled >sifted
  expect_equal 'nodes 6' "$(bddstat sifted | head -1)"
  bddsubst --set x2=0 --drop unlabelled | bddcmp sifted
done
expect_output 1 bddcount <(bddprime true | bddsubst --sift)

# The bytes do not depend on the threads.
for threads in 2 3 8; do
  cmp <(bddsubst -j 1 --method sweep --exists x10 large) \
    <(bddsubst -j $threads --method sweep --exists x10 large)
done
