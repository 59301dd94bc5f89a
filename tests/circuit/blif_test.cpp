#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {

TEST_CASE("BLIF: every cover of two inputs, by its ones and by its zeros") {
  for (unsigned function = 1; function < 15; ++function) {
    for (const char value : {'0', '1'}) {
      std::string text = ".model m\n.inputs a b\n.outputs y\n.names a b y\n";
      std::string table;
      for (unsigned row = 0; row < 4; ++row) {
        table += "01"[function >> row & 1];
        if (table.back() == value) text += {"01"[row / 2], "01"[row % 2], ' ', value, '\n'};
      }
      CHECK(truth_tables(text) == "a b: y=" + table);
    }
  }
}

TEST_CASE("BLIF: constants, continued lines and annotations") {
  CHECK(truth_tables(".outputs p q r\n.names p\n.names q\n1\n.names r\n0\n") == ": p=0 q=1 r=0");
  CHECK(truth_tables(".model (null)\n.inputs a \\\r\n b(1)\n.inputs $c\n.outputs y\n.area 3\n"
                     ".names a b(1) $c y\n1-\\\n0 1 # cube\n\n-11 1\n.end\n") ==
        "a b(1) $c: y=00011011");
}

TEST_CASE("BLIF: .exdc is a network of its own") {
  const std::string model =
      ".model m\n.inputs a b\n.outputs y z\n.names a t\n1 1\n.names t y\n1 1\n.names b z\n1 1\n";
  const std::string network = ".names a b t\n11 1\n.names t y\n1 1\n";
  CHECK(truth_tables(model + ".exdc\n.inputs a b\n.outputs y\n" + network) == "a b: y=001- z=0101");
  CHECK(truth_tables(model + ".exdc\n" + network + ".end\n") == "a b: y=001- z=0101");
  check_refused(model + ".exdc\n.outputs w\n.names w\n", "11: the .exdc output 'w'");
}

TEST_CASE("BLIF: .subckt") {
  const std::string text =
      ".model top\n.inputs a b c\n.outputs y\n.subckt nand y=t p=a q=b\n.subckt nand p=t q=c y=y\n"
      ".end\n.model nand\n.inputs p q\n.outputs y\n.names p q t\n11 1\n.names t y\n0 1\n.end\n";
  CHECK(truth_tables(text) == "a b c: y=10101011");
  CHECK(truth_tables(text, {{}, "nand"}) == "p q: y=1110");
  CHECK(read_string(text).netlist[3].name == "nand_1/t");
  CHECK_THROWS_AS(read_string(text, {{}, "nor"}), Error);
}

TEST_CASE("BLIF: what Yosys writes") {
  const std::string ports = ".model m\n.inputs a b\n.outputs y\n";
  CHECK(truth_tables(ports + ".subckt $_MUX_ A=a B=$true S=b Y=t\n.cname u\n.conn t y\n") ==
        "a b: y=0111");
  CHECK(truth_tables(ports + ".latch a y re b 2\n") == "a b y: y=01010101 y.next=00001111");
  const auto next_state = [&](const std::string& cell) {
    const std::string tables = truth_tables(ports + ".subckt " + cell + " C=a D=$true Q=y\n");
    return tables.substr(tables.size() - 8);
  };
  CHECK(next_state("$_DFFE_PN_ E=b") == "11011101");
  CHECK(next_state("$_SDFFE_PP0P_ R=a E=b") == "01110000");
  CHECK(next_state("$_SDFFCE_PP0P_ R=a E=b") == "01110100");
}

TEST_CASE("BLIF: Yosys's constants and tables") {
  const std::string ports = ".model m\n.inputs a b\n.outputs y\n";
  CHECK(truth_tables(
            ports +
            ".subckt HI o=$true\n.names a $true y\n11 1\n.model HI\n.outputs o\n.names o\n1\n") ==
        "a b: y=0011");
  CHECK(truth_tables(
            ports + ".names $undef\n.subckt $_MUX4_ A=$true B=$undef C=$false D=b S=a T=b Y=y\n") ==
        "a b: y=10-1");
  const std::string lut = ports + ".subckt $lut A[0]=a A[1]=b Y=y\n";
  CHECK(truth_tables(lut + ".cname u\n.param LUT 0010\n.param WIDTH 010\n") == "a b: y=0010");
  check_refused(lut, "4: '$lut' lacks its parameter WIDTH");
  CHECK(truth_tables(ports + ".names a $undef b y\n100 1\n110 1\n011 1\n") == "a b: y=0-10");
  check_refused(ports + ".subckt $_TBUF_ A=a E=b Y=y\n", "4: the tri-state buffer");
  check_refused(ports + ".subckt $add A=a B=b Y=y\n", "4: '$add' is not one of Yosys's gate-level");
}

TEST_CASE("BLIF: a hierarchy that doubles at every level is refused at once") {
  std::string text;
  for (int level = 0; level < 60; ++level) {
    text += ".model m" + std::to_string(level) + "\n.outputs y\n.names y\n" +
            repeated(".subckt m" + std::to_string(level + 1) + "\n", 2);
  }
  CHECK_THROWS_WITH(read_string(text + ".model m60\n"), doctest::Contains("50000000 nets"));
}

TEST_CASE("BLIF: errors") {
  const std::string ports = ".model m\n.inputs a b\n.outputs y\n";
  check_refused(ports + ".names a b y\n1 1\n", "5: expected a row of 2 symbols");
  check_refused(ports + ".names a b y\n1x 1\n", "5: expected a row of 2 symbols");
  check_refused(ports + ".names a b y\n11 1\n00 0\n", "6: the rows of one .names");
  check_refused(ports + "11 1\n", "4: expected a directive");
  check_refused(ports + ".start_kiss\n", "4: the directive '.start_kiss'");
  check_refused(ports + ".latch a\n", "4: expected .latch");
  check_refused(ports + ".gate nand2 a=a b=b O=y\n", "4: the file does not define the cell");
  check_refused(ports + ".subckt box o=y\n.model box\n.outputs o\n.blackbox\n",
                "4: the cell 'box' has no function");
  check_refused(ports + ".subckt m a=a\n", "4: 'm' contains itself");
  check_refused(ports + ".subckt $_NOT_ B=a Y=y\n", "4: '$_NOT_' has no port 'B'");
  check_refused(ports + ".subckt $_NOT_ A=a A=b\n", "4: port 'A' is connected twice");
  check_refused(ports + ".subckt $_NOT_ Y=y\n", "4: '$_NOT__1/A' is used, but");
  check_refused(ports + ".subckt $_NOT_ a\n", "4: expected PORT=NET");
  check_refused(ports + ".end\n.names y\n", "5: expected .model after .end");
  check_refused(ports + ports, "4: 'm' is defined twice");
}

}  // namespace bddstream::circuit::testing
