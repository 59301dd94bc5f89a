#!/bin/bash
# Verilog as we read it against Verilog as Yosys reads it, and netlists as Yosys maps them.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
command -v yosys >/dev/null || skip "no yosys"

"$ROOT"/tests/support/random_verilog.py 1 100 >words.v
yosys -q -p 'read_verilog words.v; techmap; write_blif words.blif'
expect_status 0 bddcec words.v words.blif

# The library has no flip-flop with a set, so some registers are stored inverted.
cat >source.v <<'V'
module m (input c, r, e, input [3:0] d, output [3:0] y, output full);
  reg [5:0] count;
  reg [3:0] held, late;
  always @(posedge c, negedge r) if (!r) count <= 6'b101001; else if (e) count <= count + d;
  always @(posedge c) if (count[1:0] == 2) held <= d - held;
  always @(negedge c) late <= held ^ d;
  assign y = late * count[3:0], full = count > 50;
endmodule
V
cp "$ROOT"/tests/support/cells.lib .
yosys -q -p 'read_verilog source.v; synth -noabc; write_blif gates.blif; write_verilog gates.v;
  dfflibmap -liberty cells.lib; abc -fast -liberty cells.lib; opt_clean -purge; write_verilog mapped.v;
  splitnets; rename -hide w:* c:*; opt_clean -purge; write_verilog nameless.v'
for file in gates.blif gates.v mapped.v nameless.v; do
  expect_status 0 bddcec --library cells.lib source.v $file
done
for change in 's/negedge c/posedge c/' 's/, negedge r//' 's/101001/101011/' 's/if (e)//'; do
  expect_status 1 bddcec --library cells.lib <(sed "$change" source.v) gates.v
done
expect_status 1 bddcec --library cells.lib <(sed 's/> 50/> 51/' source.v) nameless.v

# Sums of products.
echo 'module m (input [3:0] a, b, output [4:0] y); assign y = a + b; endmodule' >sum.v
yosys -q -p 'read_verilog sum.v; synth -noabc; abc -sop; write_blif -icells -param sop.blif'
grep -q '[$]sop' sop.blif
expect_status 0 bddcec sum.v sop.blif

# A real standard-cell library, whose flip-flops have both a set and a reset.
real=/usr/share/qflow/tech/osu018/osu018_stdcells.lib
[[ -f $real ]] || skip "no qflow-tech-osu018"
yosys -q -p "read_verilog source.v; synth -noabc; dfflibmap -liberty $real; abc -fast -liberty $real;
  opt_clean -purge; write_verilog real.v"
expect_status 0 bddcec --library $real source.v real.v
