#!/usr/bin/env bash
# Scripts written against a release keep working. Each line of a record is a checksum of what a
# command of that release printed, its exit status, and the command. Records are never changed.
# With --record FOLDER, this prints a record anew, from the commands in BDDSTREAM_BUILD.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# The streams of a build folder without their headers, which may gain lines.
bodies() {
  local stream
  for stream in "$1"/out/*.bdd; do bddconv --to text --plain "$stream"; done
}
export -f bodies

replay() {
  local line command status
  cp -r "$1" . && cd "${1##*/}"
  while read -r -u 9 line; do
    [[ $line == '#'* ]] && echo "$line" && continue
    command=${line#* * } status=0
    bash -o pipefail -c "$command" </dev/null >../stdout 2>../stderr 9<&- || status=$?
    echo "$(sha256sum <../stdout | head -c 12) $status $command"
  done 9<record.txt
}

if [[ ${1:-} == --record ]]; then
  replay "$ROOT/tests/fixtures/$2"
else
  for release in "$ROOT"/tests/fixtures/release-*; do
    (replay "$release") | diff "$release/record.txt" - || fail "these differ from ${release##*/}"
  done
fi
