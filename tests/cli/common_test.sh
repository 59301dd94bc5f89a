#!/usr/bin/env bash
# Every command follows docs/commands.md.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
# shellcheck source=tests/support/commands.sh
source "$ROOT/tests/support/commands.sh"

expect_one_line() {
  expect_error "^$name: .*$1" "${@:2}"
  [[ $(wc -l <stderr) == 1 ]] || fail "$name gave more than one line: $(<stderr)"
}

expect_as_usual() {
  expect_status 0 "$@"
  cmp -s stdout usual || fail "$name: '$*' changed the result"
}

check_help() {
  expect_status 0 "$name" --help
  grep -q "^Usage: $name " stdout || fail "$name --help has no usage"
  [[ $(<stdout) == *$'\nExamples:\n'*"$name"* ]] || fail "$name --help has no example"
  ! grep -E '.{101}' stdout || fail "$name --help has lines that are too long"
  expect_status 0 "$name" --version
  grep -Eq "^$name \(bddstream\) [0-9.]+$" stdout || fail "$name --version said $(<stdout)"
}

check_bad_options() {
  expect_one_line "unknown option '--verb'" run_on "$input" --verb
  expect_one_line "--table: 'many'" run_on "$input" -t many
  expect_one_line "--memory: '2 gigs'" run_on "$input" -m '2 gigs'
  expect_one_line 'at least 8M' run_on "$input" -m 100K
  expect_one_line "--disk: 'some'" run_on "$input" --disk some
  expect_one_line "--timeout: 'soon'" run_on "$input" --timeout soon
  expect_one_line "--jobs: '-1'" run_on "$input" -j -1
  expect_one_line "'--limit' is missing" run_on "$input" --limit
}

check_harmless_options() {
  expect_as_usual run_on "$input" -q -j 3 --limit 1G --timeout 100 --partial --tmpdir . --disk 1G
  [[ ! -s stderr ]] || fail "$name -q said $(<stderr)"
  expect_as_usual run_on "$input" -j 1 -v --progress
}

check_inputs() {
  expect_as_usual run_on - <"$input"
  gzip <"$input" >packed
  expect_as_usual run_on packed
  zstd -q <"$input" >packed
  expect_as_usual run_on packed
  expect_as_usual run_on /dev/fd/7 7< <(cat "$input")
  head -c -2 packed >short
  expect_one_line 'cut short' run_on short
  [[ $arguments != *@* ]] || expect_one_line 'missing: cannot open' run_on missing
}

check_output_file() {
  echo old >result
  expect_output '' run_on "$input" -o result
  cmp -s result usual || fail "$name -o differs from standard output"
  mkfifo fifo
  cat fifo >result &
  expect_output '' run_on "$input" -o fifo
  wait
  cmp -s result usual || fail "$name -o FIFO differs from standard output"
  rm fifo
}

check_stream_options() {
  if [[ $name != bddtee ]]; then # It copies, and so keeps MaxID.
    run_on "$input" -t 7 | bddstat >figures
    grep -qx 'table 7' figures || fail "$name ignores --table"
  fi
  run_on "$input" -m 16M -o capped.bdd
  bddstrm maj -m 16M capped.bdd capped.bdd capped.bdd | bddcmp usual
  if [[ $name != bddconv ]]; then # Its --to names the form.
    run_on "$input" -b -o binary.bdd
    [[ $(bddstat binary.bdd) == *'form binary'* ]] || fail "$name ignores --binary"
    bddcmp binary.bdd usual
  fi
  expect_status 0 run_on "$input" -v
  grep -q 'nodes, .* bytes, .* truth table' stderr || fail "$name -v said '$(<stderr)'"

  local limit=$(($(wc -c <usual) - 5))
  expect_status 3 run_on "$input" --limit "$limit" -o partial.bdd
  grep -q 'covers .*% of' stderr || fail "$name --limit said '$(<stderr)'"
  (($(wc -c <partial.bdd) <= limit)) || fail "$name wrote past --limit"
  expect_status 3 bddcmp partial.bdd usual
}

check_cut_stream() {
  head -c -60 "$input" >cut.bdd
  expect_one_line '--partial' run_on cut.bdd
  ! grep -q '\.$' stdout || fail "$name made a cut stream whole"
  expect_status 3 run_on cut.bdd --partial
}

expect_partial_result() {
  expect_end 3
  [[ $makes != stream ]] || { mv stdout partial.bdd && expect_status 3 bddstat partial.bdd; }
}

check_stops() {
  # shellcheck disable=SC2119
  start_stalled
  kill -INT "$pid"
  expect_partial_result
  exec_on stalled --timeout 0.02 >stdout 2>stderr &
  pid=$!
  expect_partial_result
}

check_command() {
  run_on "$input" >usual
  check_help
  check_bad_options
  check_harmless_options
  if [[ $input != none ]]; then check_inputs; fi
  if [[ $input != none ]]; then check_stops; fi
  if [[ $input == *.bdd ]]; then check_cut_stream; fi
  if [[ $makes == stream || $makes == text ]]; then check_output_file; fi
  if [[ $makes == stream ]]; then check_stream_options; fi
}

# bddstream does no work of its own, and has its own test.
expect_equal "$(basename -a "$BUILD"/bin/* | grep -vx bddstream)" \
  "$(awk 'NF { print $1 }' <<<"$COMMAND_TABLE" | sort)"
make_table_inputs
for_each_command check_command

# The help leaves out the options that have no bearing, and a long message keeps both of its ends.
expect_status 0 bddcount --help
! grep -q -- '-t, --table' stdout || fail "bddcount --help shows --table"
expect_error '^bddcount: start.*end: cannot open' bddcount "start$(printf '/%.0s' {1..2000})end"
(($(wc -c <stderr) < 500)) || fail "a message has $(wc -c <stderr) bytes"
