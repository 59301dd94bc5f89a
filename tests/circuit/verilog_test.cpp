#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {
namespace {

std::string module_of(const std::string& body) {
  return "module m (input a, b, c, output y);\n" + body + "\nendmodule";
}

std::string table_of(const std::string& body) {
  return truth_tables(module_of(body)).substr(9);
}

std::string table_of_expression(const std::string& expression) {
  return table_of("assign y = " + expression + ";");
}

}  // namespace

TEST_CASE("Verilog: primitives") {
  CHECK(table_of("nand #1.5 g (y, a, b, c);") == "11111110");
  CHECK(table_of("xnor #(1, 2) (t, a, b), (y, t, 1'b0);") == "00111100");
  CHECK(table_of("not (t, u, c); supply1 vdd; and (y, t, u, vdd, 1);") == "10101010");
  CHECK(table_of("nor (y, ~a, b & c);") == "00001110");
}

TEST_CASE("Verilog: operators and their precedence") {
  CHECK(table_of_expression("a | b & c") == "00011111");
  CHECK(table_of_expression("a ^ b & c") == "00011110");
  CHECK(table_of_expression("a | b ^ c") == "01101111");
  CHECK(table_of_expression("~(a | b) ~^ c") == "01101010");
  CHECK(table_of_expression("!a && b || c") == "01110101");
  CHECK(table_of_expression("a ? b : c ? 1'b0 : 1") == "10100011");
  CHECK(table_of_expression("a == b != c") == "10010110");
  CHECK(table_of_expression("(a ^ b) == c") == "10010110");
  CHECK(table_of_expression("~^{a, b, c}") == "10010110");
  CHECK(table_of_expression("&{a, {2{b, c}}}") == "00000001");
  CHECK(table_of_expression("{a, b, c} == 3 'd 6") == "00000010");
  CHECK(table_of_expression("8'hE_2 >> {a, b, c}") == "01000111");
  CHECK(table_of_expression("|(4'b0110 << {b, c})") == "11101110");
}

TEST_CASE("Verilog: operands are widened before they are complemented") {
  CHECK(table_of("wire [1:0] w = ~a; assign y = w[1];") == "11111111");
  CHECK(table_of("wire [1:0] w = {~a}; assign y = w[1];") == "00000000");
}

TEST_CASE("Verilog: an assignment of one operator is one gate") {
  const network::Netlist netlist = read_string(module_of("assign y = ~(a & ~b & c);")).netlist;
  REQUIRE(netlist.size() == 4);
  CHECK(netlist[3].inverted);
  CHECK(netlist[3].fanins == std::vector<network::Literal>{{0}, {1, true}, {2}});
  CHECK(table_of_expression(repeated("a & ", 5000) + "b") == "00000011");
}

TEST_CASE("Verilog: vectors, escaped names, comments and attributes") {
  CHECK(truth_tables("`timescale 1ns/1ps\n/* two\nlines */ (* top = 1 *)\n"
                     "module m (y, \\s[0] , v); // ports\n input [1:0] v; input \\s[0] ;\n"
                     " output [0:1] y; wire [0:1] y;\n specify (v *> y) = 1; endspecify\n"
                     " assign {y[1], y[0]} = \\s[0]  ? v[1:0] : 2'b01;\nendmodule") ==
        "s[0] v[0] v[1]: y[1]=00000101 y[0]=11110011");
}

TEST_CASE("Verilog: instances") {
  const std::string pair =
      "\nmodule pair (input [1:0] v, output both, any); assign both = &v, any = |v; endmodule";
  CHECK(truth_tables(module_of("pair u (.any(t), .both(), .v({a, b})), v ({t, ~c}, y);") + pair) ==
        "a b c: y=00101010");
  CHECK(table_of("\\$_ANDNOT_ u (.A(a), .B(c), .Y(y));") == "00001010");
  check_refused(module_of("pair u (a, y);") + pair, "2: port 'v' has 2 bits, but 1 are");
  check_refused(module_of("buf (y, a);") + pair, "4: both 'm' and 'pair' could be the top module");
  CHECK(truth_tables(module_of("") + pair, {{}, "pair"}) == "v[0] v[1]: both=0001 any=0111");
}

TEST_CASE("Verilog: registers are cut") {
  const auto next_state = [](const std::string& statement) {
    return truth_tables(
               "module m (input k, d, output reg q = 0); initial begin q = 1; end\n"
               "always @(posedge k) " +
               statement + " endmodule")
        .substr(25);
  };
  CHECK(next_state("q = d;") == "00110011");
  CHECK(next_state("if (k) q <= #1 d;") == "01010011");
  CHECK(next_state("if (!k) q <= 1'b1; else if (d) q <= ~q;") == "11110110");
  CHECK(next_state("begin q <= 0; if (k) begin q <= d; end end") == "00000011");
}

TEST_CASE("Verilog: a block without an edge is gates, or a latch if a path assigns nothing") {
  CHECK(table_of("always @* begin t = a; if (b) t = ~t; y = t & c; end") == "00010100");
  CHECK(table_of("always @(a or b, c) if (a) y <= b; else y <= c;") == "01010011");
  CHECK(
      truth_tables("module m (input e, d, output reg q); always_latch if (!e) q = d; endmodule") ==
      "e d q: q=01010101 q.next=00110101");
}

TEST_CASE("Verilog: an x is a don't care wherever simulation gives x") {
  CHECK(table_of("wire [1:0] w = {1'bx, a}; assign y = w[0];") == "00001111");
  CHECK(table_of_expression("a ? b : 1'bx") == "----0011");
  CHECK(table_of_expression("a & 1'bx | b") == "0011--11");
  CHECK(table_of_expression("1'bx ? a : b") == "00----11");
  CHECK(table_of("wire [1:0] w = a ? {b, c} : 'bx; assign y = ~^w;") == "----1001");
  check_refused(module_of("assign y = a ? b : 1'bz;"), "2: '1'bz' is used, but");
}

TEST_CASE("Verilog: constant expressions") {
  const auto holds = [](const std::string& claim) {
    return table_of(
               "localparam N = 5, M = N - 7; parameter [3:0] P = 8'hFA;\n"
               "assign y = " +
               claim + ";") == "11111111";
  };
  for (const char* claim :
       {"N * 2 + 1 == 11", "M == -2 && M < 0 && M <= M && N > M && N >= 5", "M > 1'b0",
        "-7 / 2 == -3", "-7 % 2 == -1", "2 ** N == 32",
        "$clog2(N) == 3 && $clog2(8) == 3 && $clog2(1) == 0",
        "P == 10 && P[3:2] == 2 && P[1 +: 2] == 1 && P[3 -: 3] == 5", "2'd3 + 2'd1 == 4",
        "{2'd3 + 2'd1} == 0", "M >>> 1 == -1", "$signed(P) == -6", "{N - 3{1'b1}} == 3",
        "{{0{1'b1}}, 1'b1}", "1 << N - 1 == 16", "4'hF == '1", "4294967296 > 0"}) {
    CAPTURE(claim);
    CHECK(holds(claim));
  }
  CHECK_FALSE(holds("N < N"));
  CHECK(table_of("wire [(2'h2):3 - 3] w = {a, b, c}; assign y = w[4 / 2];") == "00001111");
  CHECK(table_of("wire [0:2] w = {a, b, c}; assign y = &w[1 +: 2];") == "00010001");
  CHECK(table_of("wire signed [1:0] s = {a, b}; wire [2:0] w = s; assign y = w[2];") == "00001111");
}

TEST_CASE("Verilog: instances set parameters, and a constant fits any port") {
  const std::string all =
      "\nmodule all #(parameter N = 2, FLIP = 0) (input [N-1:0] v, output y);\n"
      "localparam L = FLIP; assign y = &v ^ L; endmodule";
  const auto table = [&](const std::string& body) {
    return truth_tables(module_of(body) + all).substr(9);
  };
  CHECK(table("all #(3) u ({a, b, c}, t); all #(.FLIP(1)) v ({t, 1'b1}, y);") == "11111110");
  CHECK(table("all u (0, y);") == "00000000");
  CHECK(table("all u (3, y);") == "11111111");
  CHECK(table("all #(40) u (~0, y);") == "11111111");
  CHECK(table("all u (1'b1, y);") == "00000000");
  check_refused(module_of("all #(.L(1)) u (3, y);") + all, "2: the instance sets a parameter");
  check_refused("module r #(parameter N = 0) (output y); r #(N + 1) u (y); endmodule",
                "1: the hierarchy passes the limit");
}

TEST_CASE("Verilog: a constant expression on a port is computed at the port's width") {
  const auto on_port = [](const std::string& expression, const std::string& value) {
    return table_of("is u (" + expression +
                    ", y); endmodule\n"
                    "module is (input [7:0] v, output y); assign y = v == " +
                    value + ";");
  };
  CHECK(on_port("4'd9 + 4'd8", "17") == "11111111");
  CHECK(on_port("4'd9 * 4'd8", "72") == "11111111");
  CHECK(on_port("4'd1 << 4", "16") == "11111111");
  CHECK(on_port("~4'd0", "255") == "11111111");
  CHECK(on_port("-4'sd2", "254") == "11111111");
  CHECK(on_port("(8'd200 + 8'd100) >> 1", "22") == "11111111");
  CHECK(on_port("{a, b, c} + 1", "8") == "00000001");
}

TEST_CASE("Verilog: word operators") {
  CHECK(table_of_expression("a + b + c == 2") == "00010110");
  CHECK(table_of_expression("{a, b} - c > 3") == "01000000");
  CHECK(table_of_expression("{a, b} * {b, c} == 4'd6") == "00000010");
  CHECK(table_of_expression("$signed({a, b}) * $signed({b, c}) == -1") == "00010000");
  CHECK(table_of_expression("$signed({a, b}) <= $signed({1'b0, c})") == "11011111");
  CHECK(table_of_expression("-{a, b} == 2'd3") == "00110000");
  CHECK(table_of_expression("a + 2'bx0") == "--------");
}

TEST_CASE("Verilog: === tells an x from a value") {
  CHECK(table_of_expression("{a, b} === {b, c}") == "10000001");
  CHECK(table_of_expression("a === 1'bx") == "00000000");
  CHECK(table_of_expression("{a, 1'bx} !== 2'b1x") == "11110000");
  check_refused(module_of("wire w = a ? b : 1'bx; assign y = w === c;"),
                "2: '===' and '!==' are not");
}

TEST_CASE("Verilog: an inout port is an input unless the module drives it") {
  CHECK(truth_tables("module m (inout a, y); not (y, a); endmodule") == "a: y=10");
}

TEST_CASE("Verilog: an x in a look-up table is a don't care") {
  CHECK(table_of("\\$lut #(.WIDTH(2), .LUT(4'b1x01)) u (.A({a, b}), .Y(y));") == "1100--11");
}

TEST_CASE("Verilog: what is not supported is named") {
  check_refused(module_of("trireg t;"), "2: 'trireg' is transistor-level");
  check_refused(module_of("nmos (y, a, b);"), "2: 'nmos' is transistor-level");
  check_refused(module_of("bufif1 (y, a, b);"), "2: 'bufif1' is a tri-state gate");
  check_refused(module_of("reg m [0:3];"), "2: the array 'm'");
  check_refused(module_of("assign y = f(a);"), "2: the call of 'f'");
  check_refused(module_of("always @(posedge a, posedge b) y <= c;"),
                "2: the block needs one clock");
  check_refused("primitive p (y, a);", "1: a user-defined 'primitive'");
}

TEST_CASE("Verilog: errors") {
  check_refused(module_of("assign y = a / b;"), "2: '/' is not gate-level Verilog");
  check_refused(module_of("localparam N = 1 / 0;"), "2: a constant is divided by zero");
  check_refused(module_of("localparam N = a;"), "2: a parameter's value must be constant");
  check_refused(module_of("`ifdef X"), "2: '`ifdef' is not supported");
  check_refused(module_of("assign y = a"), "3: expected ';', found 'endmodule'");
  check_refused(module_of("/* open"), "2: '/*' is never closed");
  check_refused(module_of("assign y = 2'b12;"), "2: expected a number");
  check_refused(module_of("assign y = a[0];"), "2: 'a' is not declared as a vector");
  check_refused(module_of("wire [3:0] w; assign y = w[4];"), "2: the index does not fit 'w'");
  check_refused(module_of("wire [3:0] w; assign y = w[0:1];"), "2: the index does not fit 'w'");
  check_refused(module_of("wire [2000000000:0] w;"), "2: a vector must have from 1 to 65536");
  check_refused(module_of("assign 1'b0 = a;"), "2: only nets can be driven");
  check_refused(module_of("and (y);"), "2: 'and' takes an output and then inputs");
  check_refused(module_of("NAND2X1 u (y, a, b);"), "2: the file does not define the cell");
  check_refused(module_of("assign y = a;\nbuf (y, b);"), "3: 'y' is defined twice");
  check_refused(module_of("assign y = " + repeated("(", 9999)),
                "2: the expression passes the limit");
  check_refused("module m (a); endmodule", "1: 'a' is neither input nor output");
  check_refused("module m (output y);\nbuf (y, 0);\n", "2: expected a declaration, a gate or");
}

}  // namespace bddstream::circuit::testing
