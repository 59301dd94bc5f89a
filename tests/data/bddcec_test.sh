#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

# Every circuit file is read.
for file in "$DATA"/{aiger,epfl,iscas85,iscas89,mcnc}/*; do
  expect_status 0 bddcec --order input "$file" "$file"
done

same() { expect_status 0 bddcec --by-position "$DATA/$1" "$DATA/$2"; }
differ() { expect_status 1 bddcec --by-position "$DATA/$1" "$DATA/$2"; }

optimised=("$DATA"/epfl/*_size_*.blif)
expect_equal 8 "${#optimised[@]}"
for path in "${optimised[@]}"; do
  name=${path##*/}
  same "epfl/${name%%_*}.aig" "epfl/$name"
done
same iscas85/c499.bench iscas85/c1355.bench
same iscas85/c880.v iscas85/c880.bench
same iscas85/c432.v mcnc/C432.blif
same mcnc/s27.blif iscas89/s27.bench
same mcnc/rd84.pla mcnc/rd84_fr.pla
for name in bw inc ex1010 misex3 vg2; do same "mcnc/$name.pla" "mcnc/$name.blif"; done
differ mcnc/alu4.pla mcnc/alu4.blif
differ mcnc/vg2_lgsynth91.pla mcnc/vg2.blif

for name in max b15 tv80; do same "pairs/$name.aig" "pairs/${name}_dc2.aig"; done

command -v berkeley-abc >/dev/null || skip "no berkeley-abc"
if sanitized; then mutations=3; else mutations=12; fi
for name in c17 c432 c880; do
  expect_status 0 "$ROOT"/tests/support/confirm_circuits.py mutations \
    "$DATA/iscas85/$name.bench" "$mutations"
done
expect_status 0 "$ROOT"/tests/support/mutate_aiger.py "$DATA"/pairs/tv80{,_dc2}.aig "$((mutations / 3))"
