#!/usr/bin/env bash
# Wherever a command is stopped and wherever a stream is cut, the bounds hold the true count.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

RANDOM=13

# at_most A B, for whole numbers of any length.
at_most() { ((${#1} < ${#2})) || { ((${#1} == ${#2})) && [[ ! $1 > $2 ]]; }; }

# expect_bounds COUNT WHAT BDDCOUNT-ARGUMENT...
expect_bounds() {
  local truth=$1 what=$2 answer lower upper status=0
  answer=$(bddcount -q "${@:3}") || status=$?
  read -r lower upper <<<"$answer"
  case $status in
    0) [[ $answer == "$truth" ]] ;;
    3) at_most "$lower" "$truth" && { [[ $upper == inf ]] || at_most "$truth" "$upper"; } ;;
    *) false ;;
  esac || fail "$what: status $status and '${answer:0:200}', but the count is ${truth:0:200}"
}

# check_stops COMMAND...: at moments over its whole run, early ones more often, and at any size.
check_stops() {
  local start=${EPOCHREALTIME/./} truth microseconds bytes round stop status
  "$@" -q -o whole.bdd <wide.bdd
  microseconds=$((${EPOCHREALTIME/./} - start)) bytes=$(wc -c <whole.bdd) truth=$(bddcount whole.bdd)
  for round in {0..7}; do
    stop=--timeout=$((microseconds * RANDOM >> (15 + round)))e-6
    ((round % 3 != 2)) || stop=--limit=$((bytes * RANDOM >> 15))
    status=0
    "$@" -q "$stop" -o stopped.bdd <wide.bdd || status=$?
    ((status == 0 || status == 3)) || fail "'$* $stop' gave status $status"
    expect_bounds "$truth" "$* $stop" stopped.bdd
  done
}

bddexpr 'between(40, 50, x1..x150)' -o wide.bdd
bddexpr 'x1 | x2' -o narrow.bdd
bddprime 400 -o deep.bdd
bddconv --to dddmp wide.bdd -o wide.dddmp
for part in 1 2; do bddexpr 'atmost(3, x1..x40)' --slice $part/2 -o part$part.bdd; done
{ echo p cnf 1000 999 && seq 999 | awk '{ print -$1, $1 + 1, 0 }'; } >chain.cnf

check_stops bddprime 400
check_stops bddexpr 'between(40, 50, x1..x150)'
check_stops bddcnf chain.cnf
check_stops bddnot wide.bdd
check_stops bddnot deep.bdd
check_stops bddtee
check_stops bddstrm xor narrow.bdd wide.bdd
check_stops bddsubst --exists x7 wide.bdd
check_stops bddsubst --set x7=1 wide.bdd
check_stops bddconv --to text wide.dddmp
check_stops bddjoin part1.bdd part2.bdd

# Every cut of a header and of the first nodes, counted as it is and after a further command.
bddexpr 'x1 | ~x120' -o text.bdd
bddconv --to binary text.bdd -o binary.bdd
for whole in text.bdd binary.bdd; do
  for next in '' bddnot 'bddstrm or narrow.bdd' 'bddsubst --exists x2' 'bddconv --to text --root 1'; do
    truth=$(${next:-cat} $whole | bddcount)
    for ((size = 0; size < 24; size++)); do
      head -c $size $whole >cut.bdd
      if [[ -n $next ]]; then $next -q --partial cut.bdd -o cut.bdd || (($? == 3)); fi
      expect_bounds "$truth" "$size bytes of $whole through '$next'" --partial cut.bdd
    done
  done
done
expect_status 3 bddcount --partial <(printf '# vars 3\n# na')
expect_equal '0 8' "$(<stdout)"

# Temporary files stop at --disk, with bounds.
bddexpr 'exactly(350, x1..x700)' -b -o large.bdd
expect_status 3 bddcount -m 12M --disk 100K large.bdd
grep -q -- --disk stderr
expect_bounds "$(bddcount large.bdd)" --disk -m 12M --disk 100K large.bdd

# An output that grows while its bounds stand still draws a warning.
tree='(0~0)'
for _ in {1..12}; do tree="($tree~$tree)"; done
bddnot <(echo "0 $(printf '(%.0s' {1..60})" && yes "($tree~" | tr -d '\n') --timeout 60 -o /dev/null 2>stderr &
pid=$!
wait_until grep -q 'warning: the output grows, but stays .* order' stderr
kill -INT "$pid"
wait "$pid" || (($? == 3))
