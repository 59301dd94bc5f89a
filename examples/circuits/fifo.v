// The controller of a FIFO with two entries. Its fill level is one-hot.
module fifo (input clk, rst_n, push, pop, output empty, full);
  reg [2:0] level;
  wire up = push && !full;
  wire down = pop && !empty;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) level <= 3'b001;
    else if (up && !down) level <= level << 1;
    else if (pop && !up) level <= level >> 1;

  assign empty = level[0];
  assign full = level[2];

  has_level: assert property (level != 0);
  not_both: assert property (!(empty && full));
endmodule
