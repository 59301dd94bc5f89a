#!/usr/bin/env bash
# Stored checkpoints of every version open, and damage to one with checksums is never believed.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

restore() {
  rm -rf counter arbiter
  cp -r "$ROOT/tests/fixtures/checkpoint-$1"/* .
}

counted=$'states 8192\ndepth 8191\nlatches 14'
for version in 1 2; do
  restore $version
  for _ in stored upgraded; do
    expect_output "$counted" bddreach counter.bench --checkpoint counter
    expect_output $'states 8\ndepth 4\nlatches 3' bddreach arbiter.v --checkpoint arbiter
  done
  expect_output safe bddreach --check --method forward counter.bench --checkpoint counter
  expect_equal 'bddreach checkpoint 2' "$(head -1 counter/checkpoint.txt)"
  expect_equal 5 "$(find counter -type f | wc -l)"
done

# The search goes on from the stored step: version 1 has no checksum, so a changed step shows.
restore 1
step=$(sed -n 's/^# Steps searched: //p' counter/reached.bdd)
sed -i "s/searched: .*/searched: $((step + 1000))/" counter/reached*.bdd
expect_output "${counted/8191/9191}" bddreach counter.bench --checkpoint counter

# Each line of each file is changed in turn, and so is the length of each file.
for file in checkpoint.txt reached.bdd reached-frontier.bdd; do
  restore 2
  for edit in $(seq -f '%gs/.$/_/' "$(wc -l <counter/$file)") '1d' "\$d" 's/: /: 1/;s/before /&1/'; do
    sed "$edit" "$ROOT/tests/fixtures/checkpoint-2/counter/$file" >counter/$file
    expect_error "$file.*(damaged|version)" bddreach counter.bench --checkpoint counter
  done
done

# The message names the line that is wrong.
for case in '3s/$/x/:3: expected a number' '4s/ [^ ]*//2g:4: expected a file'; do
  restore 2
  sed -i "${case%%:*}" counter/checkpoint.txt
  expect_error "checkpoint.txt:${case#*:}" bddreach counter.bench --checkpoint counter
done

restore 2
sed -i '1s/2/3/' counter/checkpoint.txt
expect_error "version '3'" bddreach counter.bench --checkpoint counter

# A damaged set is removed, and the search starts again without it.
restore 2
echo >>counter/reached.bdd
expect_error 'reached.bdd.*remove it' bddreach counter.bench --checkpoint counter
rm counter/reached.bdd
expect_output "$counted" bddreach counter.bench --checkpoint counter
