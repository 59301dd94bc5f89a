#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {

TEST_CASE("AIGER: text, in any order and with unused variables") {
  CHECK(truth_tables("aag 9 2 0 4 2\r\n4\r\n2\r\n19\r\n0\r\n1\r\n2\r\n18 7 4\r\n6 2 4\r\n"
                     "i1 my input\r\no0 y\r\nc\r\nanything") ==
        "i0 my input: y=1101 o1=0000 o2=1111 o3=0101");
  CHECK(truth_tables("aag 0 0 0 0 0\n") == ":");
}

TEST_CASE("AIGER: the sections of version 1.9") {
  CHECK(truth_tables("aag 3 1 1 1 1 1 1 1 1\n2\n4 7 4\n2\n6\n3\n2\n4\n5\n7\n6 2 4\n"
                     "l0 q\nb0 bad\nc0 assume\nj0 live\nc\n") ==
        "i0 q: o0=0011 bad=0001 assume=1100 live[0]=0101 live[1]=1010 f0=1110 q.next=1110");
}

TEST_CASE("AIGER: binary") {
  using namespace std::string_literals;
  CHECK(truth_tables("aig 3 1 1 1 1\n6 1\n7\n\x02\x01i0 x\nc\n\0\xFF"s) ==
        "x l0: o0=1011 l0.next=0100");

  // A step of 10 is a line end, and a step of 130 takes two bytes.
  const network::Netlist netlist = read_string("aig 71 70 0 1 1\n142\n\x0A\x82\x01").netlist;
  CHECK(netlist[70].fanins == std::vector<network::Literal>{{65}, {0}});
}

TEST_CASE("AIGER: errors") {
  using namespace std::string_literals;
  check_refused("aag 1 1 0 0\n", "1: expected the counts");
  check_refused("aag 1 2 0 0 0\n", "1: M must be at least");
  check_refused("aig 3 2 0 0 0\n", "1: M must be I + L + A");
  check_refused("aig 999999999 999999999 0 0 0\n", "1: the count 999999999 is over the limit");
  check_refused("aag 1 1 0 1 0\n2\n", "2: the file ends where an output");
  check_refused("aag 1 1 0 1 0\n2\n4\n", "3: the literal 4 is above");
  check_refused("aag 1 1 0 0 0\n3\n", "2: only an even literal");
  check_refused("aag 2 1 0 1 0\n2\n4\n", "3: 'n2' is used, but");
  check_refused("aag 1 0 1 0 0\n2 3 3\n", "2: a latch resets");
  check_refused("aag 2 0 0 1 2\n2\n2 4 4\n4 2 2\n", "3: combinational loop");
  check_refused("aag 1 1 0 0 0\n2\ni1 x\n", "3: expected a symbol");
  check_refused("aig 2 1 0 1 1\n4\n\x02", " byte 17: the file ends inside the AND gates");
  check_refused("aig 2 1 0 1 1\n4\n\x05\x01", " byte 17: an AND gate reads a literal below 0");
  check_refused("aig 2 1 0 1 1\n4\n\0\x01"s, " byte 18: an AND gate reads itself");
}

}  // namespace bddstream::circuit::testing
