// An approximate adder: the four lowest bits are ORed, and give no carry.
module adder (input [31:0] a, b, output [32:0] s);
  assign s[3:0] = a[3:0] | b[3:0];
  assign s[32:4] = a[31:4] + b[31:4];
endmodule
