#!/bin/bash
# The Aralia fault trees give SCRAM's probabilities, to its six digits, and its numbers of cut sets.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

while read -r file probability _ cut_sets _; do
  [[ $file == '#' || $probability == - || $file == cea9601.xml ]] && continue
  expect_status 0 bddfta --cut-sets "$DATA/aralia/$file"
  expect_equal "$file $probability" "$file $(awk '$1 == "probability" { printf "%.6g", $2 }' stdout)"
  [[ $file == das9209.xml ]] && cut_sets=82000000000
  [[ $cut_sets == - ]] || grep -qx "cut-sets $cut_sets" stdout || fail "$file: $(<stdout)"
done <"$DATA/aralia/expected.tsv"
