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

# for_random_stops MICROSECONDS BYTES CHECK COMMAND...: stops a command that takes so long and writes
# so much at moments over its whole run, early ones more often, and at any size. CHECK is called
# after each with a description, and finds what the command printed in ./printed.
for_random_stops() {
  local round stop status
  for round in {0..7}; do
    stop=--timeout=$(($1 * RANDOM >> (15 + round)))e-6
    ((round < 7)) || stop=--timeout=0
    ((round % 3 != 2)) || stop=--limit=$(($2 * RANDOM >> 15))
    status=0
    rm -rf stopped
    "${@:4}" -q "$stop" -o stopped <wide.bdd >printed || status=$?
    ((status == 0 || status == 3)) || fail "'${*:4} $stop' gave status $status"
    "$3" "${*:4} $stop"
  done
}

# run_whole COMMAND...: into ./whole and ./exact, and sets $microseconds.
run_whole() {
  local start=${EPOCHREALTIME/./}
  rm -rf whole
  "$@" -q -o whole <wide.bdd >exact
  microseconds=$((${EPOCHREALTIME/./} - start))
}

check_stream() { expect_bounds "$truth" "$1" stopped; }

# A line of a report is as in the exact one, or else gives bounds on its figure.
check_report() {
  awk 'NR == FNR { exact[$1] = $2; next }
    sub(/-at-least$/, "", $1) { if ($2 <= exact[$1]) next; exit 1 }
    NF == 3 ? $2 > exact[$1] || exact[$1] > $3 : $2 != exact[$1] { exit 1 }' exact printed ||
    fail "$1 printed '$(<printed)', but the result is '$(<exact)'"
  check_stream "$1"
}

# check_stops COMMAND...: for one that writes a stream. $check may name another check.
check_stops() {
  run_whole "$@"
  truth=$(bddcount whole)
  for_random_stops "$microseconds" "$(wc -c <whole)" "${check:-check_stream}" "$@"
}

# Results are complete, and drafts of them may be partial.
check_folder() {
  local stream
  for stream in stopped/out/*.bdd; do
    [[ ! -e $stream ]] || bddcmp "$stream" "whole/out/${stream##*/}" || fail "$1: $stream is wrong"
  done
  for stream in stopped/work/o*.bdd; do
    [[ ! -e $stream ]] || expect_bounds "$(bddcount "whole/out/${stream##*/o}")" "$1" "$stream"
  done
}

check_build_stops() {
  run_whole bddbuild "$@"
  for_random_stops "$microseconds" "$(wc -c <whole/out/1.bdd)" check_folder bddbuild "$@"
}

# Pairs of events that fail together, each event in several pairs.
fault_tree() {
  local i
  echo '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or>'
  for i in {0..79}; do
    echo "<and><basic-event name='e$((i % 40))'/><basic-event name='e$((40 + RANDOM % 30))'/></and>"
  done
  echo '</or></define-gate>'
  for i in {0..69}; do echo "<define-basic-event name='e$i'><float value='0.0$((1 + i % 9))'/></define-basic-event>"; done
  echo '</define-fault-tree></opsa-mef>'
}

# A ring of latches with one inverter, which reaches twice as many states as it has latches.
johnson_counter() {
  printf 'INPUT(unused)\nOUTPUT(q1)\nq0 = NOT(q40)\n'
  seq 40 | awk '{ print "q" $1 " = DFF(q" $1 - 1 ")" }'
}

bddexpr 'between(40, 50, x1..x150)' -o wide.bdd
bddexpr 'x1 | x2' -o narrow.bdd
bddprime 400 -o deep.bdd
bddconv --to dddmp wide.bdd -o wide.dddmp
for part in 1 2; do bddexpr 'atmost(3, x1..x40)' --slice $part/2 -o part$part.bdd; done
{ echo p cnf 1000 999 && seq 999 | awk '{ print -$1, $1 + 1, 0 }'; } >chain.cnf
seq 60 | awk '{ print $1, $1 + 1; print $1, $1 + 3 }' >ladder.edges
johnson_counter >ring.bench
fault_tree >tree.xml
"$ROOT/examples/multiplier/multiplier.sh" 7 >multiplier.bench

check_stops bddprime 400
check_stops bddexpr 'between(40, 50, x1..x150)'
check_stops bddcnf chain.cnf
check_stops bddgraph paths ladder.edges
check_stops bddnot wide.bdd
check_stops bddnot deep.bdd
check_stops bddtee
check_stops bddstrm xor narrow.bdd wide.bdd
check_stops bddsubst --exists x7 wide.bdd
check_stops bddsubst --set x7=1 wide.bdd
check_stops bddconv --to text wide.dddmp
check_stops bddjoin part1.bdd part2.bdd
check=check_report check_stops bddreach ring.bench
check=check_report check_stops bddfta tree.xml
check_build_stops multiplier.bench --order input --outputs p6,p7
check_build_stops multiplier.bench --order input --outputs p1,p2 --nodes 0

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

# With no header, the levels that a stream has shown say nothing of those in its rest.
echo '9 ((0~0):1((((0~0):2)))):3.' >bare.bdd
for next in '' bddnot 'bddsubst --exists x2' 'bddconv --to text --root 1'; do
  truth=$(${next:-cat} bare.bdd | bddcount)
  for size in 6 10 12 14 20; do
    head -c $size bare.bdd >cut.bdd
    if [[ -n $next ]]; then $next -q --partial cut.bdd -o cut.bdd || (($? == 3)); fi
    expect_bounds "$truth" "$size bytes of bare.bdd through '$next'" --partial cut.bdd
  done
done

# Nor does a count that the stream has passed. Before that, only its writer can tell.
printf '# vars 2\n9\n(((0~0):1)(((((0~0):2))))).' >mixed.bdd
truth=$(bddcount mixed.bdd)
for size in 15 20 25 30; do
  expect_bounds "$truth" "$size bytes of mixed.bdd" --partial <(head -c $size mixed.bdd)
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
