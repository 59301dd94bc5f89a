#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {
namespace {

std::string blif_with(const std::string& statements) {
  return ".model m\n.inputs c d\n.outputs q\n" + statements + "\n";
}

std::string verilog_with(const std::string& items) {
  return "module m (input c, d, r, output q);\n" + items + "\nendmodule";
}

}  // namespace

TEST_CASE("latches: each format has its own default reset value") {
  CHECK(latches_of("INPUT(d)\nq = DFF(d)\nr = DFF1(d)\n") == "q=0, r=1");
  CHECK(latches_of("aag 4 0 4 0 0\n2 3\n4 2 0\n6 2 1\n8 2 8\n") == "l0=0, l1=0, l2=1, l3=x");
  CHECK(latches_of(blif_with(".latch d q\n.latch d r 1\n.latch d s 3\n.latch d t fe c 0")) ==
        "q=x, r=1, s=x, t=0 falling c");
  CHECK(latches_of(verilog_with("always @(posedge c) q <= d;")) == "q=x rising c");
  check_refused(blif_with(".latch d q re c 4"), "4: a latch starts at");
  check_refused(blif_with(".latch d q up c"), "4: a latch's type");
}

TEST_CASE("latches: Verilog's ways to give reset values") {
  CHECK(latches_of(verilog_with("reg [2:0] v = 3'b1x0; always @(posedge c) v <= d; buf (q, d);")) ==
        "v[0]=0 rising c, v[1]=x rising c, v[2]=1 rising c");
  CHECK(
      latches_of(verilog_with("initial begin begin : b $display(\"end;\"); q = 0; end q <= 1; end\n"
                              "always @(posedge c) q <= d;")) == "q=1 rising c");
  CHECK(latches_of(verilog_with("(* keep, init = 1'h1 *) (* src = \"init.v\" *) wire q;\n"
                                "\\$_DFF_N_ u (.C(c), .D(d), .Q(s)); assign q = s;")) ==
        "s=1 falling c");
  const std::string later = verilog_with("initial begin #5 q = 1; end always @(posedge c) q <= d;");
  CHECK(latches_of(later) == "q=x rising c");
  check_refused(later, "2: this initial block gives start values",
                {.format = {}, .top = {}, .is_sequential = true});
  const std::string checks = "initial if (1 <= 0) $error; always @(posedge c) q <= d;";
  CHECK(latches_of(verilog_with(checks), {.format = {}, .top = {}, .is_sequential = true}) ==
        "q=x rising c");
}

TEST_CASE("latches: a clock is traced through buffers and inverters") {
  CHECK(latches_of(blif_with(".names c n\n0 1\n.conn n k\n.latch d q re k")) == "q=x falling c");
  CHECK(latches_of(blif_with(".clock k\n.latch d q re k")) == "q=x rising k");
  CHECK(latches_of(blif_with(".latch d q fe NIL")) == "q=x falling");
  CHECK(latches_of(verilog_with("wire g = c & r; always @(negedge g) q <= d;")) == "q=x falling g");
  const network::Netlist netlist = read_string(verilog_with("always @(posedge c) q <= d;")).netlist;
  CHECK(network::only_clocks(netlist) == std::vector{true, false, false, false});
}

TEST_CASE("latches: a reset is asynchronous only where it acts between edges") {
  CHECK(latches_of(verilog_with("always @(negedge r or posedge c)\n"
                                "if (r == 0) q <= 0; else begin q <= d; p <= d; end")) ==
        "q=x rising c async, p=x rising c");
  CHECK(latches_of(verilog_with("always @(posedge r, posedge c) q <= r ? 0 : d & c;")) ==
        "q=x rising c async");
  CHECK(latches_of(blif_with(".subckt $_DFF_PP0_ C=c D=d R=d Q=q")) == "q=x rising c async");
  CHECK(latches_of(blif_with(".subckt $_SDFF_PP0_ C=c D=d R=d Q=q")) == "q=x rising c");
}

TEST_CASE("latches: in steps, a set or reset shows at once") {
  const auto shown = [](const std::string& items) {
    const std::string text = "module m (input c, r, s, output q);\n" + items + "\nendmodule";
    return truth_tables(text, {.format = {}, .top = {}, .is_sequential = true}).substr(0, 19);
  };
  const std::string edges = "always @(posedge c, posedge r, negedge s) ";
  CHECK(shown(edges + "if (r) q <= 0; else if (!s) q <= 1; else q <= ~q;") ==
        "c r s q: q=11010000");
  CHECK(shown(edges + "if (!s) q <= 1; else if (r) q <= 0;") == "c r s q: q=11011100");
  CHECK(shown(edges + "if (r) ; else if (!s) q <= 1;") == "c r s q: q=11010101");
  CHECK(shown("always @(posedge c, posedge r) if (r) q <= s;") == "c r s q: q=01010011");
  CHECK(shown("\\$_DFFSR_PNP_ u (.C(c), .D(q), .S(s), .R(r), .Q(q));") == "c r s q: q=11010000");
  check_refused(verilog_with("always @(posedge c, posedge q) if (q) q <= 0; else q <= d;"),
                "2: loop through an asynchronous set or reset",
                {.format = {}, .top = {}, .is_sequential = true});
}

TEST_CASE("latches: a clock gate with a latch is an enable") {
  const auto gated = [](const std::string& latch, const std::string& edge) {
    return verilog_with("always @* " + latch + " l = r; always @(" + edge + ") q <= d;");
  };
  const ReadOptions steps{.format = {}, .top = {}, .is_sequential = true};
  const std::string rising = gated("if (!c)", "posedge (c & l)");
  CHECK(latches_of(rising, steps) == "q=x rising c");
  CHECK(truth_tables(rising, steps).ends_with("q.next=0100011101000111"));
  CHECK(latches_of(gated("if (c)", "negedge (c | ~l)"), steps) == "q=x falling c");
  CHECK(latches_of(gated("if (c)", "posedge (c & l)"), steps) == "l=x level, q=x rising");
  CHECK(latches_of(gated("if (!c)", "negedge (c & l)"), steps) == "l=x level, q=x falling");
}

TEST_CASE("latches: where clocks matter, they must be driven and known") {
  const ReadOptions compared{.format = {}, .top = {}, .is_compared = true};
  check_refused(verilog_with("wire k = c & cut; always @(posedge k) q <= d;"), "2: 'cut' is used",
                compared);
  check_refused(verilog_with("wire k = 1'bx; always @(posedge k) q <= d;"),
                "2: an x reaches the clock", compared);
  CHECK(truth_tables(".inputs d\n.clock k\n.latch d q re k\n", compared).starts_with("d k q:"));
}

TEST_CASE("latches: a level latch keeps its enable") {
  CHECK(truth_tables(blif_with(".latch d q ah c")) == "c d q: q=01010101 q.next=01010011");
  CHECK(truth_tables(blif_with(".latch d q al c")) == "c d q: q=01010101 q.next=00110101");
  CHECK(latches_of(blif_with(".latch d q al c 1")) == "q=1 level");
  CHECK(truth_tables(".inputs d\n.clock c\n.latch d q ah c\n") == "d c q: q.next=01000111");
}

TEST_CASE("latches: .exdc may leave a next value open") {
  CHECK(truth_tables(".inputs a\n.latch n q\n.conn a n\n.exdc\n.outputs n\n.names q n\n1 1\n") ==
        "a q: q.next=0-1-");
}

TEST_CASE("latches: other names, and the roles of AIGER's outputs") {
  using network::Role;
  const network::Netlist aiger =
      read_string("aag 1 0 1 1 0 1 1 1 1\n2 2\n2\n2\n2\n1\n2\n2\nl0 q r\n").netlist;
  std::vector<Role> roles;
  for (const network::Port& port : aiger.outputs()) roles.push_back(port.role);
  CHECK(roles == std::vector{Role::output, Role::bad_state, Role::constraint, Role::liveness,
                             Role::fairness, Role::next_state});
  CHECK(network::other_names(aiger)[0] == std::vector<std::string>{"q", "r"});
  const network::Netlist blif =
      read_string(blif_with(".latch d s\n.conn s q\n.names s n\n0 1")).netlist;
  CHECK(network::other_names(blif)[0] == std::vector<std::string>{"q"});
  CHECK(network::other_names(blif, true)[0] == std::vector<std::string>{"n"});
}

}  // namespace bddstream::circuit::testing
