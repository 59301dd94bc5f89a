#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# Text and binary.
bddexpr -t 10 'between(3, 6, x5..x13)' -o band
bddconv --to binary band | bddconv --to text | cmp - band
bddconv --to text -t 1000 band | cmp - <(bddstrm -t 1000 copy band)
bddconv --plain band -o plain
expect_equal 10 "$(head -1 plain)"
bddcmp band plain
bddconv --plain <(bddexpr x100) | cmp - <(bddprime 100)
expect_status 3 bddconv --to binary <(echo '9 (0?')
expect_error 'partial' bddconv --to blif <(echo '9 (0?')
expect_error '--to needs' bddconv --to png band
expect_error 'over --limit' bddconv --to pla --limit 100 band -o band.pla
[[ ! -e band.pla ]]

# DDDMP: the variable of id 0 is on the lowest level, and one level is unused.
cat >two.dddmp <<'END'
.ver DDDMP-2.0
.mode A
.varinfo 0
.nnodes 4
.nvars 3
.nsuppvars 2
.suppvarnames late early
.ids 0 2
.permids 2 0
.nroots 2
.rootids 3 -4
.rootnames both differ
.nodes
1 T 1 0 0
2 0 1 1 -1
3 2 0 2 -1
4 2 0 2 -2
.end
END
expect_output $'1\tboth\n2\tdiffer' bddconv --list two.dddmp
expect_error 'pick one with --root' bddconv --to text two.dddmp
expect_error 'none of the 2' bddconv --to text --root 3 two.dddmp
expect_output '1-1' bddsat <(bddconv --to text --root both two.dddmp)
expect_output $'1 -3 0\n-1 3 0' bddsat --dimacs <(bddconv --to text --root 2 <two.dddmp)
bddconv --to text --root 2 two.dddmp -o differ
bddconv --to dddmp two.dddmp | bddconv --to text --root differ | bddcmp differ
{ printf '\xef\xbb\xbf' && sed 's/ /\t/; s/$/\r\n/' two.dddmp; } | bddconv --to text --root 2 | cmp - differ
{ sed '/^1 T/,$d; s/mode A/mode B/' two.dddmp && printf '\x00\x00\x64\x7c\x35\x00\x00\x04\x04.end\n'; } >b.dddmp
bddconv --to text --root 2 b.dddmp | cmp - differ
expect_error 'byte .*ends before' bddconv --list <(head -c -7 b.dddmp)

refuses() { expect_error "$1" bddconv --list <(sed "$2" two.dddmp); }
refuses ':[0-9]+: .*numeric terminals cannot be complemented' '2i.add'
refuses ':[0-9]+: .*numeric terminals cannot be complemented' 's/^1 T 1/1 T 2.5/'
refuses ':16: .*before it is defined' 's/^3 2 0 2/3 2 0 4/'
refuses ':16: .*not above' 's/^3 2 0/3 2 1/'
refuses ':9: .*twice' 's/permids 2 0/permids 2 2/'
refuses ':5: .*not from' 's/nvars 3/nvars 99999999999/'
refuses 'fewer nodes' 's/nnodes 4/nnodes 4000000000/'
refuses 'ends before' '/^.end/d'

# A PLA is an irredundant cover, and uses don't cares.
cubes() { grep -v '^\.' stdout | sort | tr '\n' ,; }
bddexpr 'maj(x1, x2, x3)' -o majority
expect_status 0 bddconv --to pla majority
expect_equal '-11 1,1-1 1,11- 1,' "$(cubes)"
expect_status 0 bddconv --to pla --dont-care <(bddexpr 'x1 & ~x2 & ~x3') majority
expect_equal '-11 1,1-- 1,' "$(cubes)"

# Awkward names stay single, distinct words, or quoted text.
printf '# name 1 a b\n# name 2 a#b\n# name 3 "];n1 &lt;\\\n' | cat - majority >awkward
expect_status 0 bddconv --to blif --name a_b awkward
expect_equal $'.inputs a_b a_b_2 "];n1_&lt;_\n.outputs a_b_3' "$(sed -n 2,3p stdout)"
expect_status 3 bddconv --to dot <(echo '9 (0?')
grep -q 'label="?"' stdout

# The inputs of a build keep the circuit's order, while a stream lies in its folder.
printf '.i 3\n.o 1\n.ilb a b c\n10- 1\n--1 1\n.e\n' >source.pla
bddbuild -q source.pla --order reverse -o built
ln -s built/out/1.bdd link
for path in built built/out/1.bdd link; do
  expect_status 0 bddconv --to pla $path
  expect_equal '.ilb a b c --1 1,10- 1,' "$(grep ilb stdout) $(cubes)$(<stderr)"
done
expect_equal '.inputs a b c' "$(cd built/out && bddconv --to blif 1.bdd | grep inputs)"
expect_status 0 bddconv --to pla <built/out/1.bdd
grep -q "columns are in the BDD's order.*DIR/out/N.bdd" stderr
bddexpr 'p & q & ~r' -o built/out/foreign.bdd
expect_equal '.ilb p q r' "$(bddconv --to pla built/out/foreign.bdd 2>&1 | grep 'ilb\|order')"
echo damaged >built/network.txt
expect_status 0 bddconv --to pla built/out/1.bdd
grep -q "BDD's order" stderr

# A CNF has as many solutions as the stream, and projects to the same function.
for formula in true false 'vars a, b; b' 'between(3, 6, x1..x9) ^ x12' '"a b" & ~c | xor(d, e, f)'; do
  bddexpr "$formula" -o source.bdd
  bddconv --to cnf source.bdd -o clauses.cnf
  expect_equal "$(bddcount source.bdd)" "$(bddcnf --no-project clauses.cnf | bddcount)"
  bddcnf --order input clauses.cnf | bddcmp source.bdd
done
printf 'p cnf 7 2\nc p show 2 7 5 0\n2 -7 1 0\n-1 5 0\n' | bddcnf -o source.bdd
bddconv --to cnf source.bdd -o clauses.cnf
grep -qx 'c p show 2 5 7 0' clauses.cnf
expect_equal 7 "$(bddcnf --no-project clauses.cnf | bddcount)"
expect_error 'a CNF holds one function' bddconv --to cnf source.bdd source.bdd

# Graphviz shows awkward names as text.
command -v dot >/dev/null || skip "no Graphviz"
bddconv --to dot awkward | dot -Tsvg >awkward.svg
grep -qF '>&quot;];n1 &amp;lt;\</text>' awkward.svg
expect_equal 3 "$(bddconv --to dot <(bddexpr 'x1 ^ x2 ^ x3') | dot -Tplain | grep -c '^edge.* dashed')"

# ABC finds the netlist and the cover equal to the circuit that they came from.
command -v berkeley-abc >/dev/null || skip "no berkeley-abc"
"$ROOT/examples/multiplier/multiplier.sh" 4 >mult.bench
bddbuild -q mult.bench -o mult
for format in blif pla; do
  bddconv --to $format mult -o out.$format
  berkeley-abc -c "cec mult.bench out.$format" >verdict
  grep -q 'Networks are equivalent' verdict
done

# A cover that does not fit the memory is written as paths.
bddexpr 'word(x1..x16) == word(x17..x32)' -b -o equal.bdd
expect_status 0 bddconv --to pla -m 8M equal.bdd
grep -q 'written as paths' stderr
expect_equal 65536 "$(grep -E '^([01]{16})\1 1$' stdout | sort -u | wc -l)"
expect_equal 65536 "$(grep -c '^[-01]' stdout)"
