module top (input c, r, d, output [3:0] q, output reg l);
  shift #(.N(2 * 2)) u (c, r, d, q, 0);
  always @* if (c) l = r ? d : 1'bx;
endmodule
module shift #(parameter N = 2) (input c, r, d, output reg [N-1:0] q, input [1:0] k);
  localparam TOP = $clog2(2 ** N) - 2;
  initial begin q = '1; end
  always @(posedge c, negedge r) if (!r) q <= {N{1'b0}}; else q <= {q[0 +: TOP + 1], d ^ k[0]};
endmodule
