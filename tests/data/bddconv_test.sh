#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

count_of() { bddconv --to text "$@" | bddcount; }
expect_equal 1128674 "$(count_of "$DATA/dddmp/DellSPLOT.dddmp")"
expect_equal 1128674 "$(bddconv --to text "$DATA/dddmp/DellSPLOT.dddmp" | bddconv --to dddmp | count_of)"
expect_equal 144991790900969472 "$(count_of "$DATA/dddmp/oxidd_toybox.dddmp")"
expect_equal 0 "$(count_of "$DATA/dddmp/cudd_zero.bdd")"
expect_equal 3 "$(bddconv --list "$DATA/dddmp/cudd_s27deltaDddmp1.bdd" | wc -l)"
expect_equal 8 "$(count_of "$DATA/dddmp/cudd_0.add")"
bddcmp <(bddconv --to text "$DATA/dddmp/cudd_4.bdd") <(bddconv --to text "$DATA/dddmp/cudd_4bis.bdd")

for file in "$DATA"/dddmp/*.{bdd,dddmp}; do
  bddconv --to text --root 1 "$file" -o direct
  bddconv --to dddmp "$file" | bddconv --to text --root 1 | bddcmp direct
done

command -v berkeley-abc >/dev/null || skip "no berkeley-abc"
for circuit in iscas85/c17.bench iscas85/c432.bench mcnc/9sym.blif epfl/{ctrl,router,int2float}.blif; do
  rm -rf built
  bddbuild -q "$DATA/$circuit" -o built
  bddconv --to blif built -o out.blif
  cp "$DATA/$circuit" "source.${circuit##*.}"
  berkeley-abc -c "cec source.${circuit##*.} out.blif" >verdict
  grep -q 'Networks are equivalent' verdict || fail "$circuit: $(<verdict)"
done
