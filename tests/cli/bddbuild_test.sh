#!/usr/bin/env bash
# What bddbuild makes: the same streams, whichever way it goes.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

poker=$ROOT/examples/circuits/poker.v
"$ROOT/examples/multiplier/multiplier.sh" 4 >mult4.bench

counts() {
  cut -f3 "$1/${2:-outputs.tsv}" | while read -r file; do bddcount "$1/$file"; done | xargs
}

# same_as FOLDER CIRCUIT OPTION...
same_as() {
  expect_status 0 bddbuild "${@:2}" -o other
  diff -r "$1/out" other/out || fail "'${*:2}' gave other streams than $1"
  [[ ! -e other/work ]] || fail "'${*:2}' left intermediate files"
}

figure() { awk -v key="$1" '$1 == key { print $2 }' stdout; }

# The number of poker hands of each kind is well known.
expect_status 0 bddbuild "$poker" -o poker --summary
expect_equal "2598960 40 624 3744 5108 10200 54912 123552 1098240 1302540" "$(counts poker)"
grep -Eq '^full_house +out/4.bdd +[0-9]+ +3744$' stdout || fail "no full house in the summary"
expect_equal $'1\tany_hand\tout/1.bdd' "$(head -1 poker/outputs.tsv)"
expect_status 0 make -C poker

# The bits of a * b, counted over all a and b.
wanted=$(awk 'BEGIN { for (k = 0; k < 8; k++) {
  n = 0; for (a = 0; a < 16; a++) for (b = 0; b < 16; b++) n += int(a * b / 2 ^ k) % 2; print n } }' | xargs)
for order in auto input reverse dfs weight force mincut random; do
  bddbuild mult4.bench -o ordered --order $order
  expect_equal "$wanted" "$(counts ordered)"
done
same_as ordered mult4.bench --order ordered/order.txt

for table in 8 100000; do
  flags=(mult4.bench --order input --table "$table")
  bddbuild "${flags[@]}" -o whole
  for nodes in 0 40 120; do
    same_as whole "${flags[@]}" --nodes $nodes --report
    expect_equal gates "$(figure method)"
  done
  same_as whole "${flags[@]}" --method sweep --report
  expect_equal sweep "$(figure method)"
  for slices in 1 5; do same_as whole "${flags[@]}" --slices $slices; done
done
for edges in none invert shift; do same_as whole "${flags[@]}" --edges $edges; done
same_as whole "${flags[@]}" --table-leaves

# A spill in the middle of one wide gate.
{
  printf 'INPUT(x%s)\n' {1..16}
  echo "OUTPUT(y)"
  echo "y = XOR($(echo x{1..16} | tr ' ' ,))"
} >wide.bench
bddbuild wide.bench --order input -o whole --binary
same_as whole wide.bench --order input --binary --nodes 14 --report
(($(figure gates_in_memory) > 0 && $(figure steps) > 0)) || fail "no spill within the gate"

# Outputs that are inputs, constants, or each other.
printf 'aag 3 2 0 6 1\n2\n4\n2\n0\n1\n6\n7\n6\n6 2 5\n' >odd.aag
bddbuild odd.aag --order input -o whole
expect_equal "2 0 4 1 3 1" "$(counts whole)"
same_as whole odd.aag --order input --nodes 0
same_as whole odd.aag --order input --method sweep
same_as whole odd.aag --order input --slices 100
echo 'aag 0 0 0 0 0' | bddbuild -o nothing
expect_equal "" "$(<nothing/outputs.tsv)"

printf '.i 2\n.o 2\n11 11\n0- -0\n.e\n' >cares.pla
bddbuild cares.pla -o cares
expect_equal "1 1" "$(counts cares)"
expect_equal "2" "$(counts cares dont-cares.tsv)"

# Fixed inputs, and chosen outputs and nets. With b = 1 the product is a.
bddbuild mult4.bench -o chosen --set b0=1,b1=0 --set b2=0,b3=0 --outputs p7,p2 --nets a1
expect_equal $'3\tp2\n8\tp7' "$(cut -f1,2 chosen/outputs.tsv)"
expect_equal "128 0" "$(counts chosen)"
expect_equal "128" "$(counts chosen nets.tsv)"
bddbuild mult4.bench -o chosen --all-nets
expect_equal "$(grep -cE '^INPUT|=' mult4.bench)" "$(wc -l <chosen/nets.tsv)"
expect_error "no output .p8." bddbuild mult4.bench -o chosen --outputs p8
expect_error "neither NAME=0 nor NAME=1" bddbuild mult4.bench -o chosen --set a0=x
expect_error "both values" bddbuild mult4.bench -o chosen --set a0=0,a0=1
expect_error "not one of none" bddbuild mult4.bench -o chosen --edges all
expect_error "-o DIR" bddbuild mult4.bench
printf 'INPUT(a)\nOUTPUT(y)\ny = AND(a, z)\n' >bad.bench
expect_error "bad.bench:3: .*z" bddbuild bad.bench -o chosen
[[ -s chosen/out/1.bdd ]] || fail "a bad circuit destroyed the build before it"

# The cliff: parity needs a node for each input, and without them its stream doubles with each.
{
  printf 'INPUT(x%s)\n' {1..60}
  echo "OUTPUT(y)"
  echo "y = XOR($(echo x{1..60} | tr ' ' ,))"
} >parity.bench
mkfifo messages
bddbuild parity.bench --table 5 --limit 500M -o cliff 2>messages &
grep -qm1 "table of 5 is too small" messages || fail "no warning of the cliff"
kill $! 2>/dev/null || true
wait $! || true

# With little memory a multiplier goes on by truth tables.
"$ROOT/examples/multiplier/multiplier.sh" 9 >mult9.bench
bddbuild mult9.bench --order input --table 50000 --edges negate -o whole
within_memory 16 bddbuild mult9.bench --order input --table 50000 -m 16M -o other --report >stdout
expect_equal tables "$(figure method)"
diff -r whole/out other/out
same_as whole mult9.bench --order input --table 50000 --slices 4

# A circuit that is too wide for them goes on level by level, and its table grows.
{
  printf 'INPUT(%s)\n' a{1..19} b{1..19}
  echo "OUTPUT(equal)"
  for i in {1..19}; do echo "e$i = XNOR(a$i, b$i)"; done
  echo "equal = AND($(echo e{1..19} | tr ' ' ,))"
} >equal.bench
within_memory 20 bddbuild equal.bench --order input -m 20M -o equal --report >stdout
expect_equal sweep "$(figure method)"
expect_equal $((1 << 19)) "$(counts equal)"
same_as equal equal.bench --order input -m 20M --run-with env
expect_status 3 bddbuild equal.bench --order input -m 20M --disk 64K -o cramped
grep -q -- "--disk" stderr || fail "at the disk limit it said $(<stderr)"

# An export lists the inputs as the circuit does, whatever their order in the BDD.
printf '.i 3\n.o 1\n10- 1\n--1 1\n.e\n' >columns.pla
bddbuild columns.pla --order reverse -o columns
bddconv --to pla columns >back.pla
expect_status 0 bddcec --by-position columns.pla back.pla

expect_status 0 bash "$ROOT/examples/simulation/reset.sh"
grep -q "^symbolic: *q_next = 0" stdout || fail "the simulation example said $(<stdout)"
