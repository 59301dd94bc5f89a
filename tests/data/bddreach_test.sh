#!/usr/bin/env bash
# bddreach and bddcec --sequential on public circuits, against ABC's answers.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

while IFS=$'\t' read -r file states depth _; do
  sanitized && ((depth > 1000)) && continue
  expect_status 0 bddreach "$DATA/sequential/$file" -o states.bdd
  expect_equal "states $states"$'\n'"depth $depth" "$(head -2 stdout)"
  expect_output "$states" bddcount states.bdd
done < <(grep -v '^#' "$DATA/sequential/expected.tsv")

expect_status 0 bddcec --sequential "$DATA"/sequential/s382_{z,rt}.blif
expect_status 0 bddcec --sequential "$DATA"/sequential/s382{.bench,_rt.blif}
awk '$1 == ".latch" && !done { $NF = 1 - $NF; done = 1 } 1' "$DATA/sequential/s382_rt.blif" >wrong.blif
expect_status 1 bddcec --sequential "$DATA/sequential/s382_z.blif" wrong.blif

while IFS=$'\t' read -r file verdict _; do
  sanitized && (($(wc -c <"$DATA/hwmcc08/$file") > 2400)) && continue
  status=1
  [[ $verdict != safe ]] || status=0
  expect_status $status bddreach --check "$DATA/hwmcc08/$file" --witness witness
  expect_equal "$file: $verdict" "$file: $(head -1 stdout)"
  ((status == 0)) ||
    expect_output "$verdict" "$ROOT/tests/support/replay_witness.py" "$DATA/hwmcc08/$file" witness
done < <(grep -v '^#' "$DATA/hwmcc08/expected.tsv")
