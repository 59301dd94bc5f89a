`timescale 1ns/1ps
module top(input [3:0] a, b, input s, output [3:0] y, output z); /* comment */
  (* keep *) wire [1:0] \n$1 ;
  wire c = &a | (a[3:2] == 2'b10) ^ ~|b;
  nand #1 g(\n$1 [0], a[0], b[1]), (\n$1 [1], c, s);
  half h(.x(\n$1 [0]), .y(\n$1 [1]), .s(z));
  assign y = s ? {a[1:0], {2{c}}} : b ^ 4'hA;
endmodule
module half(x, y, s); // comment
  input x, y; output s; reg q;
  always @(posedge x) if (y) q <= !q; else q <= 1'b0;
  assign s = x ~^ y && q;
endmodule
