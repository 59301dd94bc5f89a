#!/bin/bash
# bddcec and bddfault against ABC, plain simulation and brute force, on circuits made here.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
command -v berkeley-abc >/dev/null || skip "no berkeley-abc"
confirm=$ROOT/tests/support/confirm_circuits.py

"$ROOT"/examples/multiplier/multiplier.sh 4 >array.bench
expect_status 0 "$confirm" mutations array.bench 40
grep -Eq '^[1-9][0-9]* equal, [1-9][0-9]* different$' stdout || fail "one-sided: $(<stdout)"
expect_status 0 "$confirm" faults array.bench
expect_status 0 "$confirm" faults array.bench --nodes 0
expect_output '28 faults, 17 classes, 1 redundant' "$confirm" faults "$ROOT"/examples/circuits/mux.bench

# Every format as ABC writes it.
berkeley-abc -c 'read array.bench; strash; dc2; write_aiger -s abc.aig; write_verilog abc.v;
  write_bench -l abc.bench; if -K 4; write_blif abc.blif; write_bench lut.bench;
  sop; write_verilog sop.v; collapse; write_pla abc.pla' >abc.log
for file in abc.{aig,v,bench,blif,pla} lut.bench sop.v; do
  expect_status 0 bddcec array.bench "$file"
done
