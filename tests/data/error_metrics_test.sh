#!/bin/bash
# The errors of the public approximate circuits, as simulation of every input gave them.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

checked=0
while read -r circuit exact words wanted; do
  [[ $circuit == mul16u* ]] && continue # They take long, and bench/run.py checks them.
  options=(--error)
  [[ $words == signed ]] && options+=(--signed)
  expect_status 0 bddcec "${options[@]}" "$DATA/approximate/$exact" "$DATA/approximate/$circuit"
  expect_equal "$wanted" "$(sed -n '1p; 3,5p' stdout | cut -d' ' -f2 | paste -s)"
  ((++checked))
done < <(grep -v '^#' "$DATA/approximate/expected.tsv")
((checked >= 7)) || fail "only $checked circuits were found"
