# shellcheck shell=bash
# Sourced by every script test. It puts the built commands on PATH, moves to a scratch folder that
# is removed on exit, and gives assertions that end the test at the first failure.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=${BDDSTREAM_BUILD:-$ROOT/build}
DATA=${BDDSTREAM_DATA:-$ROOT/../shared/data}
export PATH="$BUILD/bin:$PATH" LC_ALL=C
unset MAKEFLAGS MAKELEVEL
# Looking for leaks doubles the time of a short command. The unit tests and the fuzzers do it.
export ASAN_OPTIONS=${ASAN_OPTIONS:-detect_leaks=0:quarantine_size_mb=16}

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
trap 'echo "FAILED: ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR
cd "$SCRATCH"

fail() {
  echo "FAILED: ${BASH_SOURCE[-1]}:${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

skip() {
  echo "skipped: $*"
  exit 77
}

need_data() { [[ -d $DATA ]] || skip "no public data in $DATA"; }

sanitized() { [[ -n ${BDDSTREAM_SANITIZE:-} ]]; }

# expect_equal WANTED GOT
expect_equal() { [[ $1 == "$2" ]] || fail "wanted '$1', got '$2'"; }

# expect_status STATUS COMMAND...: leaves the command's output in ./stdout and ./stderr. They are
# replaced only when it has ended, since a process substitution may still be reading the old ones.
expect_status() {
  local wanted=$1 status=0
  shift
  "$@" >stdout.next 2>stderr.next || status=$?
  mv stdout.next stdout
  mv stderr.next stderr
  [[ $status == "$wanted" ]] || fail "'$*' gave status $status, not $wanted: $(head -c 2000 stderr)"
}

# expect_output TEXT COMMAND...
expect_output() {
  local wanted=$1
  shift
  expect_status 0 "$@"
  expect_equal "$wanted" "$(<stdout)"
}

# expect_error PATTERN COMMAND...: status 2, with a message that matches the extended regex.
expect_error() {
  local pattern=$1
  shift
  expect_status 2 "$@"
  grep -Eq -- "$pattern" stderr || fail "'$*' said '$(<stderr)', which lacks '$pattern'"
}

# within_memory MIB COMMAND...: runs the command, whose peak resident size must stay within MIB.
# Sanitizers have memory of their own, so under them the size is not checked.
within_memory() {
  local cap=$1 report status=0 peak
  shift
  report=$(mktemp -p "$SCRATCH")
  /usr/bin/time -q -f %M -o "$report" "$@" || status=$?
  peak=$(<"$report")
  sanitized || ((peak <= cap * 1024)) || fail "'$*' took $peak KiB, over $cap MiB"
  return "$status"
}

# wait_until COMMAND...: until it succeeds, for at most a minute.
wait_until() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || fail "gave up waiting for '$*'"
    sleep 0.02
  done
}
