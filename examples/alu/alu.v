// A four-bit ALU that adds or subtracts, and flags a result of zero.
module alu (input [3:0] a, b, input subtract, output [3:0] y, output zero);
  assign y = subtract ? a - b : a + b;
  assign zero = y == 0;
endmodule
