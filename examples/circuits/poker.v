// Names a five-card poker hand.
//
// A card is {rank, suit}, with ranks from 0 (two) to 12 (ace). The cards must be in ascending
// order, so each hand is exactly one input, and an output is true for as many inputs as there are
// hands of its kind.
module poker(c1, c2, c3, c4, c5, any_hand, straight_flush, four_of_a_kind, full_house, flush,
             straight, three_of_a_kind, two_pair, one_pair, high_card);
  input [5:0] c1, c2, c3, c4, c5;
  output any_hand, straight_flush, four_of_a_kind, full_house, flush, straight, three_of_a_kind,
         two_pair, one_pair, high_card;

  // One bit for each pair of neighbours.
  wire [3:0] ascending, same_suit, same_rank, next_rank;
  neighbours n0(c1, c2, ascending[0], same_suit[0], same_rank[0], next_rank[0]);
  neighbours n1(c2, c3, ascending[1], same_suit[1], same_rank[1], next_rank[1]);
  neighbours n2(c3, c4, ascending[2], same_suit[2], same_rank[2], next_rank[2]);
  neighbours n3(c4, c5, ascending[3], same_suit[3], same_rank[3], next_rank[3]);

  wire past_ace = c5[5] & c5[4] & (c5[3] | c5[2]);
  wire five_then_ace = (c4[5:2] == 4'd3) & (c5[5:2] == 4'd12);
  wire run = &next_rank[2:0] & (next_rank[3] | five_then_ace);
  wire suited = &same_suit;
  wire distinct = same_rank == 4'b0000;

  assign any_hand = &ascending & ~past_ace;
  assign straight_flush = any_hand & run & suited;
  assign four_of_a_kind = any_hand & (same_rank == 4'b0111 | same_rank == 4'b1110);
  assign full_house = any_hand & (same_rank == 4'b1011 | same_rank == 4'b1101);
  assign flush = any_hand & suited & ~run;
  assign straight = any_hand & run & ~suited;
  assign three_of_a_kind =
      any_hand & (same_rank == 4'b0011 | same_rank == 4'b0110 | same_rank == 4'b1100);
  assign two_pair = any_hand & (same_rank == 4'b0101 | same_rank == 4'b1001 | same_rank == 4'b1010);
  assign one_pair = any_hand & (same_rank == 4'b0001 | same_rank == 4'b0010 |
                                same_rank == 4'b0100 | same_rank == 4'b1000);
  assign high_card = any_hand & distinct & ~run & ~suited;
endmodule

module neighbours(a, b, ascending, same_suit, same_rank, next_rank);
  input [5:0] a, b;
  output ascending, same_suit, same_rank, next_rank;

  // The highest bit in which the cards differ decides.
  wire [5:0] d = a ^ b;
  assign ascending = d[5] ? b[5] : d[4] ? b[4] : d[3] ? b[3] : d[2] ? b[2] : d[1] ? b[1] : d[0] & b[0];
  assign same_suit = d[1:0] == 2'b00;
  assign same_rank = d[5:2] == 4'b0000;

  // Adding one flips each bit that has only ones below it.
  assign next_rank = d[5:2] == {&a[4:2], &a[3:2], a[2], 1'b1};
endmodule
