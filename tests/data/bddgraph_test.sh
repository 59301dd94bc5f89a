#!/bin/bash
# Public networks give Graphillion's numbers of paths, and its reliabilities to ten digits.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

expect_chance() {
  [[ $1 != - ]] || return 0
  expect_status 0 bddgraph connected --probability 0.9 "${@:2}"
  awk -v wanted="$1" '{ exit ($1 - wanted) ^ 2 > (wanted * 1e-9) ^ 2 }' stdout ||
    fail "${*:2}: wanted $1, got $(<stdout)"
}

while read -r file from to paths two all _; do
  [[ $file != '#' ]] || continue
  graph=$DATA/graphs/$file
  expect_output "$paths" bddgraph paths --from "$from" --to "$to" --count "$graph"
  expect_equal "$paths" "$(bddgraph paths --from "$from" --to "$to" "$graph" | bddcount)"
  expect_chance "$two" --terminals "$from,$to" "$graph"
  expect_chance "$all" "$graph"
done <"$DATA/graphs/expected.tsv"
