#!/usr/bin/env bash
# --memory holds for every command, by peak resident size, on work ten times the size of the cap.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

sanitized && skip "sanitizers have memory of their own"
CAP=8
ulimit -f $((500 << 10))

# capped STATUSES COMMAND...: leaves the output in ./stdout and ./stderr.
capped() {
  local status=0
  /usr/bin/time -q -f %M -o peak "${@:2}" --memory "${CAP}M" >stdout 2>stderr || status=$?
  [[ $1 == *$status* ]] || fail "'${*:2}' gave status $status: $(<stderr)"
  (($(<peak) <= CAP * 1024)) || fail "'${*:2}' took $(<peak) KiB"
}

expect_large() { (($(wc -c <"$1") >= 10 * CAP << 20)) || fail "$1 has only $(wc -c <"$1") bytes"; }

# "Some xI and x(I + PAIRS) are both 1" has 2^(PAIRS + 1) nodes, and is false for 3^PAIRS inputs.
# Adding "x1 and x2" takes a quarter off the stream, and a ninth off those inputs.
PAIRS=21
SOLUTIONS=$((4 ** PAIRS - 8 * 3 ** (PAIRS - 2)))
pairs() { seq "$1" "$2" | awk -v n=$PAIRS '{ printf "x%d & x%d | ", $1, $1 + n } END { print 0 }'; }

bddexpr "$(pairs 1 10) | x1 & x2" -t 5000 -o first.bdd
bddexpr "$(pairs 11 $PAIRS)" -t 5000 -o second.bdd
capped 0 bddstrm or first.bdd second.bdd -o large.bdd
expect_large large.bdd

capped 0 bddprime 1000
capped 0 bddstat large.bdd
capped 0 bddcount large.bdd
expect_equal "$SOLUTIONS" "$(<stdout)"
capped 0 bddnot large.bdd -o /dev/null
capped 0 bddtee /dev/null -o /dev/null <large.bdd
capped 0 bddconv --to binary large.bdd -o large.bin
capped 0 bddcmp large.bdd large.bin
capped 0 bddsat --min large.bin
capped 0 bddsubst --set x2=1,x23=1 large.bin -o set.bdd
expect_output $((4 ** PAIRS)) bddcount set.bdd
{ echo '# slice 1/1 pairs' && cat large.bdd; } | capped 0 bddjoin - -o /dev/null

# A stream whose table does not fit is read all the same. Only a table that is asked for is refused,
# with a size that is then enough.
bddexpr 'exactly(600, x1..x1200)' -t 400000 -o wide.bdd
capped 0 bddstat wide.bdd
expect_equal "$(bddstat wide.bdd)" "$(<stdout)"
capped 2 bddstrm copy -t 300000 wide.bdd -o /dev/null
enough=$(sed -n 's/.*--table, --memory \(.*\) would do$/\1/p' stderr)
expect_status 3 bddstrm copy -t 300000 wide.bdd --memory "$enough" --limit 10M -o /dev/null

# Problems whose BDDs are far larger than the cap, for as long as it takes to fill every table.
"$ROOT/examples/queens/queens.sh" formula 16 >queens.txt
"$ROOT/examples/queens/queens.sh" cnf 16 >queens.cnf
"$ROOT/examples/multiplier/multiplier.sh" 16 >array.bench
"$ROOT/examples/circuits/tree_multiplier.sh" 16 >tree.v
capped 3 bddexpr -f queens.txt --timeout 0.5 -o /dev/null
capped 3 bddexpr -f queens.txt -j 2 --timeout 0.5 -o /dev/null
capped 3 bddexpr "($(pairs 1 $PAIRS)) ^ x1" --timeout 0.5 -o /dev/null
capped 3 bddcnf queens.cnf --timeout 0.5 -o /dev/null
capped 3 bddcec array.bench tree.v --timeout 0.5
capped 3 bddfault array.bench --timeout 0.5
capped 2 bddbuild array.bench --nodes 1000 -o refused
capped 3 bddbuild array.bench --limit 1M -o alone
CAP=20 capped 3 bddbuild array.bench --timeout 1 -o folder

# With no room for make, a build does its own jobs, also when it is taken up.
"$ROOT/examples/multiplier/multiplier.sh" 11 >small.bench
capped 3 bddbuild small.bench --order input --limit 1M -o tight
capped 0 bddbuild small.bench --order input -o tight
grep -q 'taking up' stderr
bddbuild small.bench --order input -o ample
for result in {1..22}; do bddcmp {tight,ample}/out/"$result".bdd; done

# Here the graph would fit the cap, but not beside the writer's table.
"$ROOT/examples/queens/queens.sh" row 12 9 >row.txt
CAP=12 capped 0 bddexpr -f row.txt -b -o row.bdd
bddexpr -f row.txt --method memory | bddcmp row.bdd

# A problem's text is held in memory, so here the cap can hold only by refusing.
lines() { awk -v format="$1" 'BEGIN { for (i = 1; i < 2^24; i++) printf format "\n", i, i + 1 }'; }
refused() { capped 2 "$@" && grep -q 'raise --memory' stderr; }
refused bddexpr -f <(lines 'a%d | a%d')
refused bddcnf <(echo 'p cnf 1000000 16000000' && lines '%d %d 0')
refused bddbuild <(lines 'n%d = NOT(n%d)') -o unread
refused bddcec <(lines 'n%d = NOT(n%d)') array.bench
refused bddfault <(lines 'n%d = NOT(n%d)')
