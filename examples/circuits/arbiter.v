// Grants a shared bus to one of two clients, who keeps it for as long as it asks. It has a bug.
module arbiter (input clk, input ask_a, input ask_b, output clash);
  reg grant_a = 0, grant_b = 0;
  reg b_waits = 0;  // B has asked while A had the bus, and so goes next.

  wire idle = !grant_a && !grant_b;

  always @(posedge clk) begin
    grant_a <= ask_a && (grant_a || idle);
    grant_b <= ask_b && (grant_b || idle && (b_waits || !ask_a));
    b_waits <= ask_b && grant_a;
  end

  assign clash = grant_a && grant_b;
endmodule
