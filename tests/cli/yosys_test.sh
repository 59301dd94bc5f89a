#!/bin/bash
# Designs in the forms that Yosys and ABC write, and mapped onto a real library, equal their sources.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
library=/usr/share/qflow/tech/osu018/osu018_stdcells.lib
command -v yosys >/dev/null || skip "no yosys"
command -v berkeley-abc >/dev/null || skip "no berkeley-abc"
[[ -f $library ]] || skip "no OSU library"

cat >design.v <<'END'
module pick #(parameter N = 2) (input [2*N-1:0] v, input s, output [N-1:0] y);
  assign y = s ? v[N +: N] : v[N-1:0];
endmodule
module top (input c, s, r, e, input [2:0] k, input [7:0] a, output reg both, plain, load, held,
            output [2:0] v, output y, some, one);
  reg [1:0] p;
  wire [3:0] half;
  wire [1:0] quarter;
  pick #(4) first (a, k[2], half);
  pick second (half, k[1], quarter);
  pick #(.N(1)) third (quarter, k[0], y);
  always @(posedge c or posedge s or negedge r)
    if (!r) both <= 0; else if (s) both <= 1; else if (e) both <= a[0];
  always @(negedge c) if (s) plain <= 0; else if (e) plain <= y ^ both;
  always @(posedge c or posedge s) if (s) load <= a[1]; else load <= a[2];
  always @(posedge c) p <= {p[0], ^a};
  always @* if (!e) held = a[3] & load;
  assign v = {&k, p}, some = s ? a[4] : 1'bx, one = 1;
endmodule
END
yosys -qq -p "read_verilog design.v; synth -top top; write_verilog tree.v; write_blif tree.blif;
  flatten; opt_clean; design -save flat; write_verilog -noattr flat.v; write_verilog -sv flat.sv;
  write_verilog -noexpr cells.v; write_blif flat.blif; write_blif -icells -cname -attr cells.blif;
  write_blif -gates -impltf -conn gates.blif;
  muxcover; write_verilog mux.v; write_blif mux.blif;
  design -load flat; abc -lut 4; opt_clean; write_verilog lut.v; write_verilog -noexpr lutcells.v;
  write_blif lut.blif; write_blif -icells -param lutcells.blif;
  design -load flat; abc -sop; opt_clean; write_verilog sop.v; write_blif -icells -param sop.blif"
grep -q MUX8 mux.blif || fail "no wide multiplexer was made"
for file in {tree,flat,cells,mux,lut,lutcells,sop}.{v,blif} flat.sv gates.blif; do
  expect_status 0 bddcec design.v "$file"
done
sed 's/both <= a\[0\]/both <= a[1]/' design.v >wrong.v
expect_status 1 bddcec wrong.v cells.v

cat >counter.v <<'END'
module counter (input c, r, e, input [3:0] a, output reg [3:0] q, output reg t, output [7:0] y, output low);
  always @(posedge c or posedge r) if (r) q <= 5; else if (e) q <= q + a;
  always @(negedge c) t <= q < a;
  assign y = q * a, low = 0;
endmodule
END
yosys -qq -p "read_verilog counter.v; synth; write_verilog source.v; dfflibmap -liberty $library;
  abc -liberty $library; opt_clean; write_verilog mapped.v; write_blif -gates mapped.blif"
expect_error '--library' bddcec source.v mapped.v
for file in mapped.{v,blif}; do
  expect_status 0 bddcec --library <(gzip -c "$library") source.v "$file"
done
sed '0,/NAND2X1/s//NOR2X1/' mapped.v >wrong.v
expect_status 1 bddcec --library "$library" source.v wrong.v
expect_status 0 bddbuild --library "$library" mapped.v -o built
expect_status 0 bddfault --library "$library" mapped.v

cat >shift.v <<'END'
module shift (input c, a, b, output reg [1:0] p = 1, output y, low);
  reg r = 0;
  always @(posedge c) {r, p} <= {b | p[1], p[0], a ^ r};
  assign y = r, low = 0;
endmodule
END
yosys -qq -p 'read_verilog shift.v; synth; write_blif shift.blif; write_verilog -noexpr reset.v;
  aigmap; write_aiger -symbols shift.aig'
berkeley-abc -c "read_lib $library; write_genlib osu.genlib; read shift.blif; strash; map;
  write_blif abc.blif; write_verilog abc.v" >abc.log
for file in reset.v shift.{blif,aig}; do expect_status 0 bddcec shift.v "$file"; done
for cells in "$library" osu.genlib; do
  expect_status 0 bddcec --library "$cells" shift.v abc.blif
  expect_status 0 bddcec --library "$cells" abc.blif abc.v
done

# ABC adds a clock to a circuit that names none.
cp "$ROOT"/examples/circuits/toggle.bench .
berkeley-abc -c "read toggle.bench; write_blif toggle.blif; write_verilog toggle.v" >abc.log
expect_status 0 bddcec toggle.blif toggle.v
