#!/usr/bin/env bash
# The samples of the format. The valid ones are also the streams that every later version must read.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
GRAMMAR=$ROOT/grammar

check_valid() {
  local file=$1 count=$2 status=0
  [[ $count != *' '* ]] || status=3
  expect_status $status bddstat "$file"
  expect_status $status bddcount "$file"
  expect_equal "$count" "$(xargs <stdout)"
  [[ $file == *.bddb ]] || return 0
  expect_status $status bddconv --to text "$file" -o as-text
  expect_status $status bddconv --to binary as-text
  cmp stdout "$file"
  [[ ! -e ${file%b} ]] || cmp as-text "${file%b}"
  "$GRAMMAR/decode_binary.py" <"$file" >decoded
  expect_status $status bddconv --to text decoded
  cmp stdout as-text
}

check_invalid() {
  local file=$1 cause=$2 command
  for command in bddstat bddnot 'bddstrm copy' bddcount; do
    [[ $command != bddnot || $file != */numbers-* ]] || continue # It refuses any number stream.
    # shellcheck disable=SC2086
    expect_status 2 $command "$file" -o result
    grep -Fq -- "$cause" stderr || fail "$command said '$(<stderr)', which lacks '$cause'"
    [[ ! -e result ]] || fail "$command left a result of $file"
  done
}

while IFS=$'\t' read -r name expected; do
  "check_${name%/*}" "$GRAMMAR/$name" "$expected"
done <"$GRAMMAR/samples.tsv"
expect_equal "$(cd "$GRAMMAR" && printf '%s\n' invalid/* valid/*)" "$(cut -f1 "$GRAMMAR/samples.tsv" | sort)"
