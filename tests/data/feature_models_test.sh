#!/bin/bash
# The counts of the public feature models, and their pairwise covers by an independent check.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data
command -v cadical >/dev/null || skip "cadical is not installed"

checked=0
while read -r file products greedy _; do
  # The collection's DIMACS form of this model ends at the first name that repeats, with 173 of the
  # 287 features. The whole model has the 2.26e49 products that the literature gives.
  [[ $file == e_shop* ]] && products=22602043046884916411967340980576977518099169280000
  bddcnf -b "$DATA/features/$file" -o model.bdd
  expect_output "$products" bddcount model.bdd
  ((++checked))
  [[ $greedy == - ]] && continue
  bddsat --cover 2 --effort 1 --csv model.bdd -o plan.csv 2>said
  pairs=$(python3 "$ROOT/tests/support/check_cover.py" "$DATA/features/$file" plan.csv)
  grep -q "cover all $pairs possible" said || fail "$file has $pairs pairs, but: $(<said)"
done < <(grep -v '^#' "$DATA/features/expected.tsv")
((checked >= 10)) || fail "only $checked models were found"

# By CaDiCaL, one variable at a time.
expect_status 0 bddcnf --backbone "$DATA"/features/Linux*.dimacs
expect_equal '310 0 146 1' "$(cut -f2 stdout | sort | uniq -c | xargs)"
