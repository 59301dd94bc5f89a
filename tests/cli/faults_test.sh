#!/usr/bin/env bash
# No fault leaves a wrong or half-written result that passes for whole.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
# shellcheck source=tests/support/commands.sh
source "$ROOT/tests/support/commands.sh"

prepare_output() { rm -rf out && mkdir out && echo old >out/result; }

expect_output_untouched() {
  expect_equal "result old" "$(ls -A out) $(<out/result)"
}

# The message goes through a pipe, because the size limit would hold for a file of it too.
run_with_no_space() { (ulimit -f 0 && exec_on "$@") 2>&1 | cat >&2; }

check_full_disk() {
  expect_error 'No space left' run_on "$input" -o /dev/full
  prepare_output
  expect_error 'out/result: cannot write' run_with_no_space "$input" -o out/result
  expect_output_untouched
}

check_killed() {
  local signal
  for signal in TERM KILL; do
    prepare_output
    start_stalled -o out/result
    kill "-$signal" "$pid"
    expect_end $((128 + $(kill -l "$signal")))
    expect_output_untouched
  done
}

check_writer_dies() {
  prepare_output
  start_stalled -o out/result
  exec 8>&-
  expect_end 2
  expect_output_untouched
}

check_reader_has_left() {
  rm -f pipe && mkfifo pipe
  # shellcheck disable=SC2094
  exec_on "$input" 6<>pipe >pipe 6<&- 2>stderr &
  pid=$!
  expect_end 141
  expect_equal '' "$(<stderr)"
}

check_command() {
  if [[ $makes == folder ]]; then return; fi # bddbuild's own test covers its folder.
  run_on "$input" >usual
  if [[ -s usual ]]; then
    check_full_disk
    check_reader_has_left
  fi
  if [[ $input != none ]]; then check_killed; fi
  if [[ $input == *.bdd ]]; then check_writer_dies; fi
}

make_table_inputs
for_each_command check_command

# The reader of a fifo is not left waiting by a command that fails before it writes.
# That command waits only a moment for a reader, so it is repeated in case this one starts late.
mkfifo result
timeout 60 bddstat result 2>stderr &
pid=$! name=bddstat
while kill -0 "$pid" 2>/dev/null; do bddnot missing -o result 2>/dev/null || true; done
expect_end 2
grep -q '^bddstat: result' stderr

# A closed standard output is an error, and no file takes its place.
expect_error 'standard output: cannot write' bash -c 'bddnot f.bdd >&-'

sanitized && skip "sanitizers cannot run in a small address space"

# Wherever an allocation fails, the result is an error or else the right one.
bddexpr 'exactly(150, x1..x300)' -o large.bdd
bddexpr 'exactly(3, x1..x300)' -o small.bdd
bddstrm xor large.bdd small.bdd -o right.bdd
outcomes=
for kibibytes in $(seq 9000 1500 45000) 400000; do
  prepare_output
  status=0
  (ulimit -v "$kibibytes" && exec bddstrm xor large.bdd small.bdd -o out/result) 2>stderr || status=$?
  outcomes+=$status
  case $status in
    0) bddcmp right.bdd out/result ;;
    2) expect_output_untouched ;;
    *) fail "status $status in $kibibytes KiB of address space: $(<stderr)" ;;
  esac
done
[[ $outcomes == 2*0 ]] || fail "the limits did not span failure and success: $outcomes"
