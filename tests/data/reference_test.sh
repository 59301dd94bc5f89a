#!/usr/bin/env bash
# The commands against the reference model of the format, byte for byte.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
MODEL=$DATA/../reference/streamref.py
[[ -f $MODEL ]] || skip "no reference model at $MODEL"

for name in 9sym queens8; do
  python3 "$MODEL" make $name 5000 >whole
  for table in 0 1 10 500; do
    python3 "$MODEL" rewrite $table <whole >expected
    bddstrm copy -t 3 -b whole | bddstrm copy -t $table | cmp - expected
  done
done
bddstrm xor <(bddprime 40) <(bddprime 75) <(bddprime 110) -t 9 >runs
python3 "$MODEL" rewrite 9 <runs >rewritten
cmp rewritten runs
