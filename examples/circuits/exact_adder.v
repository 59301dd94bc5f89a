module adder (input [31:0] a, b, output [32:0] s);
  assign s = a + b;
endmodule
