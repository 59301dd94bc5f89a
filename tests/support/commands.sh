# shellcheck shell=bash
# A table with one row for each command, for the tests that hold all of them to the same rules.

# COMMAND, what it makes, its input file or "none", and its arguments, where @ is that input.
# A report is text that -o does not take.
COMMAND_TABLE='
bddprime stream none      40
bddnot   stream f.bdd     @
bddstrm  stream f.bdd     xor @ g.bdd
bddsubst stream f.bdd     --exists x2 @
bddconv  stream f.bdd     --to text @
bddtee   stream f.bdd
bddjoin  stream s1.bdd    @ s2.bdd
bddexpr  stream f.txt     -f @
bddcnf   stream f.cnf     @
bddgraph stream f.edges   trees @
bddstat  text   f.bdd     @
bddcount text   f.bdd     @
bddsat   text   f.bdd     @
bddcmp   text   f.bdd     @ f.bdd
bddcec   text   f.bench   @ f.bench
bddfault text   f.bench   @
bddreach text   f.aag     --check @
bddfta   report f.xml     @
bddbuild folder f.bench   @
'

make_table_inputs() {
  echo 'between(3, 6, x1..x9)' >f.txt
  printf 'p cnf 9 3\n1 -2 3 0\n4 5 -9 0\n-6 7 8 0\n' >f.cnf
  cp "$ROOT/examples/circuits/adder.bench" f.bench
  printf 'aag 4 1 2 0 1 1\n2\n4 2\n6 2\n8\n8 4 7\n' >f.aag
  cp "$ROOT/examples/fault-tree/cooling.xml" f.xml
  printf 'north east\neast south\nsouth west\nwest north\nnorth south\n' >f.edges
  bddexpr -f f.txt -o f.bdd
  bddprime 4 -o g.bdd
  bddexpr -f f.txt --slice 1/2 -o s1.bdd
  bddexpr -f f.txt --slice 2/2 -o s2.bdd
}

# for_each_command FUNCTION: calls it for each row, with $name, $makes, $input and $arguments set.
for_each_command() {
  local row
  while read -r -u 9 row; do
    [[ -n $row ]] || continue
    # shellcheck disable=SC2034
    read -r name makes input arguments <<<"$row"
    "$1" 9<&-
  done 9<<<"$COMMAND_TABLE"
}

# exec_on INPUT [OPTION]...: becomes the current row's command. $prefix may name a wrapper for it.
exec_on() {
  local words
  read -ra words <<<"${prefix:-} $name ${arguments//@/$1}"
  [[ $makes != folder ]] || words+=(-o "$(mktemp -u -p .)")
  [[ $arguments == *@* || $1 == - || $1 == none ]] || exec <"$1"
  exec "${words[@]}" "${@:2}"
}

run_on() { (exec_on "$@"); }

# start_stalled [OPTION]...: starts the current row's command, as process $pid, on a fifo that gives
# the first 20 bytes of its input. Closing descriptor 8 then ends that input.
start_stalled() {
  rm -f stalled
  mkfifo stalled
  exec 8<>stalled
  exec_on stalled "$@" >stdout 2>stderr 8>&- &
  pid=$!
  head -c 20 "$input" >&8
  wait_until is_drained
}

is_drained() { ! read -r -t 0 -u 8; }

# expect_end STATUS: of process $pid.
expect_end() {
  local status=0
  wait "$pid" 2>/dev/null || status=$?
  [[ $status == "$1" ]] || fail "$name ended with status $status, not $1: $(<stderr)"
}
