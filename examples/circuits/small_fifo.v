// The controller of fifo.v with two flip-flops, whose fill level is a thermometer code.
module fifo (input clk, rst_n, push, pop, output empty, full);
  reg one, two;
  wire up = push && !two;
  wire down = pop && one;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) {two, one} <= 0;
    else if (up && !down) {two, one} <= {one, 1'b1};
    else if (down && !up) {two, one} <= {1'b0, two};

  assign empty = !one;
  assign full = two;
endmodule
