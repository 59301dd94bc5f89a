#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {

TEST_CASE("BENCH: every gate") {
  const auto table = [](const std::string& gate) {
    return truth_tables("INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = " + gate).substr(7);
  };
  CHECK(table("AND(a, b)") == "0001");
  CHECK(table("nand(a,b)") == "1110");
  CHECK(table("OR (a, b)") == "0111");
  CHECK(table("NOR(a, b)") == "1000");
  CHECK(table("XOR(a, b, a)") == "0101");
  CHECK(table("XNOR(a, b)") == "1001");
  CHECK(table("NOT(a)") == "1100");
  CHECK(table("BUFF(b)") == "0101");
  CHECK(table("LUT 0x2 ( a, b )") == "0010");
  CHECK(table("vdd") == "1111");
  CHECK(table("gnd") == "0000");
}

TEST_CASE("BENCH: any order, odd names, and inputs that are outputs") {
  CHECK(truth_tables("OUTPUT(3)\n3 = NOT(2GAT(1)) # late\n2GAT(1) = BUF(é)\nINPUT(é)\nOUTPUT(é)\n"
                     "OUTPUT(3)") == "é: 3=10 é=01 3#2=10");
}

TEST_CASE("BENCH: a file as Windows saves it") {
  CHECK(truth_tables("\xEF\xBB\xBF# c\r\n\r\ninput( a )\r\n\toutput(y)\r\ny\t=\tnot(a)") ==
        "a: y=10");
}

TEST_CASE("latches are cut, with a notice") {
  const std::string toggle = "INPUT(t)\nOUTPUT(q)\nq = DFF(d)\nd = XOR(q, t)\n";
  CHECK(truth_tables(toggle) == "t q: q=0101 q.next=0110");
  CHECK(read_string(toggle).notices.at(0).starts_with("file: cut 1 latch:"));
}

TEST_CASE("a net with no driver matters only if an output needs it") {
  const Circuit circuit = read_string("INPUT(a)\nOUTPUT(a)\nspare = NOT(nowhere)\n");
  CHECK(circuit.netlist.size() == 1);
  CHECK(circuit.notices.at(0).starts_with("file: left out 1 "));
  check_refused("INPUT(a)\nOUTPUT(y)\ny = NOT(x)\nx = OR(a, b)\n", "4: 'b' is used, but");
  check_refused("INPUT(a)\nOUTPUT(y)\n", "2: 'y' is used, but");
}

TEST_CASE("a long chain in reverse order needs no deep stack") {
  constexpr int kLength = 100'000;
  std::string text = "OUTPUT(0)\n";
  for (int i = 0; i < kLength; ++i) {
    text += std::to_string(i) + " = NOT(" + std::to_string(i + 1) + ")\n";
  }
  CHECK(truth_tables(text + "INPUT(100000)\n") == "100000: 0=01");
}

TEST_CASE("BENCH: errors") {
  const std::string ports = "INPUT(a)\nOUTPUT(y)\n";
  check_refused(ports + "y = MAJ(a, a, a)", "3: unknown gate 'maj'");
  check_refused(ports + "y = NOT(a, a)", "3: 'not' takes 1 input(s), not 2");
  check_refused(ports + "y = AND()", "3: 'and' has no inputs");
  check_refused(ports + "y = AND(a, a", "3: expected ')'");
  check_refused(ports + "y = AND(a,, a)", "3: a net's name is missing");
  check_refused(ports + "y = AND(a a)", "3: expected one name");
  check_refused(ports + "y =", "3: unknown gate");
  check_refused(ports + "y = LUT 0x1F (a, a)", "3: the truth table is too long");
  check_refused(ports + "hello", "3: expected INPUT(net)");
  check_refused(ports + "a = NOT(y)", "3: 'a' is defined twice, first on line 1");
  check_refused(ports + "y = AND(a, x)\nx = NOT(w)\nw = NOT(y)",
                "3: combinational loop: 'y' -> 'w' -> 'x' -> 'y'");
  check_refused("INPUT(a)\n", "1: the circuit has no outputs");
}

TEST_CASE("files that are no circuit") {
  check_refused("", " the file is empty");
  check_refused("p cnf 1 1\n1 0\n", "1: this is not a circuit");
  CHECK_THROWS_AS(parse_format("edif"), Error);
  CHECK_THROWS_AS(read_string("INPUT(a)\nOUTPUT(a)\n", {Format::pla, {}}), Error);
}

}  // namespace bddstream::circuit::testing
