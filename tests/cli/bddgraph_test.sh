#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# board N MOVE...: the moves "ROWS,COLUMNS" between the squares 1 to N^2.
board() {
  awk -v n="$1" -v moves="${*:2}" 'BEGIN {
    count = split(moves, move, /[ ,]/)
    for (at = 0; at < n * n; at++) for (m = 1; m < count; m += 2) {
      row = int(at / n) + move[m]; column = at % n + move[m + 1]
      if (row < n && column >= 0 && column < n) print at + 1, row * n + column + 1
    }
  }'
}
for side in 6 9 12 20 40; do board $side 0,1 1,0 >grid$side; done
board 6 1,-2 1,2 2,-1 2,1 >knight6

# Published counts, each as a sum and through a stream.
while read -r count arguments; do
  read -ra words <<<"$arguments"
  expect_output "$count" bddgraph "${words[@]}" --count
  expect_equal "$count" "$(bddgraph "${words[@]}" | bddcount)"
done <<'END'
1262816 paths --from 1 --to 36 grid6
5356 paths --from 1 --to 36 --max-edges 14 grid6
1257460 paths --from 1 --to 36 --min-edges 15 grid6
252 paths --from 1 --to 36 --directed grid6
229348 paths --spanning grid6
1222363 cycles grid6
1072 cycles --spanning grid6
1072 connected --degree *=2 grid6
32565539635200 trees --spanning grid6
32565539635200 forests --min-edges 35 grid6
2989126727 matchings grid6
6728 matchings --spanning grid6
99699033 partitions --parts 3 grid6
9862 cycles --spanning knight6
END
expect_output 0.935087698651 bddgraph connected --probability 90% grid6
bddgraph connected grid6 -o connected.bdd
expect_output 0.935087698651 bddcount --weights <(bddgraph edges --probability 0.9 grid6) connected.bdd

# The streams of one graph fit together, whatever its order in the file.
sort -k 2.2 grid6 >shuffled
bddgraph trees --spanning shuffled -o trees.bdd
expect_equal 229348 "$(bddgraph paths shuffled | bddstrm and trees.bdd - | bddcount)"
bddgraph trees --spanning --order trees.bdd shuffled | cmp - trees.bdd
bddgraph matchings -j 1 grid9 | cmp - <(bddgraph matchings -j 3 grid9)

# Parallel edges and loops, and their names and numbers.
printf 'a b 0.5\nb c 1\na b 0.5\nc c 0\n' >multi
expect_equal $'a--b=0 b--c=1 a--b:2=1 c--c=0\na--b=1 b--c=1 a--b:2=0 c--c=0' \
  "$(bddgraph paths --from a --to c --order input multi | bddsat --names)"
expect_equal '1 -2 3 -4 0' "$(bddgraph cycles multi | bddsat --dimacs)"
expect_equal 4 "$(bddgraph connected multi | bddsubst --set a--b:2=0 | bddcount)"
expect_output 0.75 bddgraph connected --probability-from 3 multi
expect_equal 2 "$(bddgraph cycles multi | bddsat --names | bddgraph draw multi - | grep -c penwidth)"
expect_status 1 bddgraph draw multi /dev/null

# A result of 0 is explained if the graph is in pieces, and only then.
printf 'a b\nb c\nc a\nd e\n' >pieces
while read -r apart arguments; do
  read -ra words <<<"$arguments"
  expect_status 0 bddgraph "${words[@]}" pieces
  expect_equal 0 "$(<stdout)"
  grep -q "0 because '${apart%,*}' and '${apart#*,}' lie in different components" stderr ||
    fail "no reason for $arguments: $(<stderr)"
  expect_equal 0 "$(bddgraph -q "${words[@]}" pieces 2>&1)"
done <<'END'
a,d connected --probability 0.9
b,e connected --terminals b,c,e --count
e,c paths --from e --to c --count
a,d trees --spanning --count
a,d cycles --spanning --probability 0.5
END
expect_equal 0 "$(bddgraph connected --terminals a,b --probability 0 pieces 2>&1)"
expect_equal 0 "$(bddgraph cycles --min-edges 4 --count pieces 2>&1)"
expect_equal 2 "$(bddgraph paths --from a --to b --count pieces 2>&1)"

# The competition's question is in the file, unless the command line asks another.
{ echo p edge 36 60 && sed 's/^/e /' grid6 && printf 'l 14\nt 1 36\n'; } >grid.col
expect_output 5356 bddgraph paths --count grid.col
expect_output 252 bddgraph paths --count --max-edges 10 grid.col

# A limit that few paths reach adds few states.
states() { bddgraph paths --count -v --from 1 --to 36 "$@" grid6 2>&1 | awk '$3 == "states," { print $2 }'; }
(($(states --max-edges 34) < 3 * $(states))) || fail 'a loose limit multiplied the states'
expect_output "$(bddgraph paths grid6 | bddsubst --at-most 31 | bddcount)" \
  bddgraph paths --count --max-edges 31 grid6

expect_error "multi: there is no vertex 'z'" bddgraph paths --from z multi
expect_error "both ends of the path are 'a'" bddgraph paths --from a --to a multi
expect_error "'route' is none of paths" bddgraph route multi
expect_error '--from does not go with cycles' bddgraph cycles --from a multi
expect_error '--directed does not go with trees' bddgraph trees --directed multi
expect_error 'exclude each other' bddgraph trees --count --probability 1 multi
expect_error "'1.5' is no probability" bddgraph trees --probability 1.5 multi
expect_error "not a list of numbers" bddgraph trees --degree a=two multi
expect_error 'the graph is directed' bddgraph connected <(echo 'a -> b')
expect_error 'limit of 2000' bddgraph cycles --order input <(seq 3000 | sed 's/$/ x/' && seq 3000 | sed 's/$/ y/')

# A level that is wider than the cap, and a search that cannot end. OEIS A007764.
sanitized || expect_output 182413291514248049241470885236 \
  within_memory 8 bddgraph paths --from 1 --to 144 --count -m 8M grid12
expect_status 3 bddgraph paths --from 1 --to 400 --count -m 8M --disk 1M grid20
python3 -c 'lower, upper = map(int, open("stdout").read().split())
assert lower <= 10**88 and 10**89 < upper < 2**760'
expect_status 3 bddgraph connected --probability 0.5 --order input -m 8M --disk 1M grid40
grep -q 'frontier holds up to 40 vertices.*hopeless' stderr || fail "no warning: $(<stderr)"
