#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {
namespace {

ReadOptions with_library(const std::vector<std::string>& texts) {
  std::vector<Input> inputs;
  inputs.reserve(texts.size());
  for (const std::string& text : texts) inputs.push_back(Input::from_string(text, "lib"));
  return {{}, {}, read_libraries(inputs)};
}

std::string liberty_cell(const std::string& groups) {
  return "library (l) {\ncell (g) { pin (A, B, C) { direction : input; }\n" + groups + "\n}\n}\n";
}

const std::string kOneCell = ".inputs a b c\n.outputs y\n.gate g A=a B=b C=c Y=y\n";

std::string table_of_function(const std::string& function) {
  const std::string pin = "pin (Y) { function : \"" + function + "\"; }";
  return truth_tables(kOneCell, with_library({liberty_cell(pin)})).substr(9);
}

std::string library_error(const std::string& text) {
  try {
    read_string(kOneCell, with_library({text}));
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace

TEST_CASE("Liberty: operators and their precedence") {
  CHECK(table_of_function("A+B C") == "00011111");
  CHECK(table_of_function("A | B&C") == "00011111");
  CHECK(table_of_function("A*B^C") == "00000110");
  CHECK(table_of_function("(A+B)'!C") == "10000000");
  CHECK(table_of_function("!(A(B')) 1 + 0") == "11110011");
  CHECK(table_of_function("1") == "11111111");
}

TEST_CASE("Liberty: as libraries are really laid out") {
  const std::string text =
      "\xEF\xBB\xBF/* a\r\n{ */ library(\"l\"){ // }\r\n define(a,b,c) ; comment : \"} \\\" "
      "\\\r\n{\";\r\n"
      "cell(\"g\"){area:1\r\n pg_pin(VDD){} test_cell(){pin(Y){function:\"A\";}}\r\n"
      "pin(A){} pin(B){};pin(C){}\r\n pin(Y){function : (A & \\\r\n B)/* c */\r\n "
      "timing(){values(\"1\",\\\r\n\"2\");}}}}";
  CHECK(truth_tables(kOneCell, with_library({text, text})) == "a b c: y=00000011");
}

TEST_CASE("Liberty: flip-flops and latches") {
  const auto next_of = [](const std::string& storage) {
    const std::string pins = "pin (Y) { function : IQ; } pin (N) { function : IQN; }";
    const ReadOptions options = with_library({liberty_cell(storage + pins)});
    return latches_of(kOneCell, options) + ' ' + truth_tables(kOneCell, options).substr(35);
  };
  CHECK(next_of("ff (IQ, IQN) { clocked_on : \"!A\"; next_state : \"B IQN\"; }") ==
        "y=x falling a 0000101000001010");
  CHECK(next_of("latch (IQ, IQN) { enable : A; data_in : B; clear : C; }") ==
        "y=x level 0100010000001100");
  const std::string both = "ff (IQ, IQN) { clocked_on : A; next_state : A; clear : B; preset : C;";
  CHECK(next_of(both + "clear_preset_var1 : L; }") == "y=x rising a async 0011000011110000");
  CHECK(next_of(both + "clear_preset_var1 : H; }") == "y=x rising a async 0011001111110011");
  CHECK(next_of(both + "clear_preset_var1 : T; }") == "y=x rising a async 0011001011110010");
  CHECK(next_of(both + "clear_preset_var1 : X; }") == "y=x rising a async 001100--111100--");
}

TEST_CASE("Liberty: the complement has its own value under clear and preset") {
  const auto complement = [](const std::string& letters) {
    const std::string cell =
        "ff (IQ, IQN) { clocked_on : A; next_state : A; clear : B; preset : C; clear_preset_var1 "
        ": " +
        letters.substr(0, 1) + "; clear_preset_var2 : " + letters.substr(1) +
        "; } pin (Y) { function : IQN; }";
    return truth_tables(kOneCell, with_library({liberty_cell(cell)})).substr(16, 8);
  };
  CHECK(complement("LH") == "10101010");
  CHECK(complement("LL") == "10101000");
  CHECK(complement("HH") == "10101011");
  CHECK(complement("LX") == "101010--");
}

TEST_CASE("Liberty: quoted names, buses and bundles") {
  const ReadOptions options = with_library({R"(library (l) {
    type (up) { bit_from : 0; bit_to : 1; }
    cell (n) { pin ("1A") { } pin (Y) { function : "\"1A\"'"; } }
    cell (w) { pin (E) { } bus (A) { bus_type : up; }
      bus (Y) { bus_type : up; function : "A & E"; pin (Y[1:1]) { function : "!A[0]"; } } }
    cell (f) { ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : "D"; } pin (CK) { }
      bundle (D) { members (D0, D1); } bundle (N) { members (N0, N1); function : IQN; }
      bundle (Q) { members (Q0, Q1); function : IQ; } } })"});
  CHECK(truth_tables(".inputs a\n.outputs y\n.gate n 1A=a Y=y\n", options) == "a: y=10");
  CHECK(truth_tables(
            "module m (input a, b, e, output y, z); w u (.A({a, b}), .E(e), .Y({y, z})); endmodule",
            options) == "a b e: y=00000101 z=11110000");
  const std::string bank = ".inputs k a\n.outputs n\n.gate f CK=k D0=a D1=p Q0=p Q1=q N1=n\n";
  CHECK(latches_of(bank, options) == "p=x rising k, q=x rising k");
  CHECK(truth_tables(bank, options) ==
        "k a p q: n=1010101010101010 p.next=0000111100001111 q.next=0011001100110011");
}

TEST_CASE("Liberty: a state table is read if it is a latch") {
  const auto table = [](const std::string& rows) {
    return liberty_cell("statetable (\"A B C\", IQ) { table : \"" + rows +
                        "\"; } pin (Y) { internal_node : IQ; }");
  };
  const auto next_of = [&](const std::string& rows) {
    return truth_tables(kOneCell, with_library({table(rows)})).substr(35);
  };
  CHECK(next_of("H - - : - : N, - L L : - : L, - - - : - : H") == "0011111101010101");
  CHECK(next_of("L/H H - : - : L/H, - L - : - : N") == "0101000001011111");
  CHECK(library_error(table("R H - : - : H, - - - : - : N")).find("not a plain latch") !=
        std::string::npos);
}

TEST_CASE("libraries: an output without a function makes a black box") {
  const std::string macro = liberty_cell("pin (Y) { direction : output; }");
  CHECK(
      library_error(macro).starts_with("file:3: the cell 'g' has no function for its output 'Y'"));
  ReadOptions options = with_library({macro});
  options.is_compared = true;
  CHECK(truth_tables(".inputs a\n.outputs y\n.gate g A=a Y=y\n", options) ==
        "a g_1/Y: y=0101 g_1/A=0011");
}

TEST_CASE("genlib: AND binds tighter than XOR") {
  const auto table = [](const std::string& function) {
    return truth_tables(kOneCell, with_library({"GATE g 1 Y=" + function + ";"})).substr(9);
  };
  CHECK(table("A*B^C") == "01010110");
  CHECK(table("A^B C") == "00011110");
  CHECK(table("A+B^C") == "01101111");
}

TEST_CASE("genlib: gates, two outputs, and latches") {
  const ReadOptions options = with_library(
      {"# cells\nGATE one 0 O=CONST1;\nGATE half 3 S = a*!b +\n!a*b; PIN * UNKNOWN 1 999 1 0 1 0\n"
       "GATE half 3 C=a*b;\nLATCH \"t\" 9 Q=T*!OLD+!T*OLD; SEQ Q OLD FALLING_EDGE\n"
       "CONTROL K 1 999 1 0 1 0 CONSTRAINT * .2 .2"});
  CHECK(truth_tables(".inputs a b\n.outputs s c u z\n.gate half a=a b=b S=s C=c\n.gate one O=u\n"
                     ".gate _const0_ z=z\n",
                     options) == "a b: s=0110 c=0001 u=1111 z=0000");
  const std::string toggle = ".inputs a k\n.mlatch t T=a Q=q k 1\n";
  CHECK(truth_tables(toggle, options) == "a k q: q.next=01011010");
  CHECK(latches_of(toggle, options) == "q=1 falling k");
}

TEST_CASE("libraries: a definition in the file wins, unless it only declares ports") {
  const ReadOptions options = with_library({"GATE g 1 Y=!A;"});
  const std::string top = "module m (input a, output y); g u (.A(a), .Y(y)); endmodule\n";
  const std::string cell = "module g (input A, output Y);";
  CHECK(truth_tables(top + cell + "endmodule module unused (input A); endmodule", options) ==
        "a: y=10");
  CHECK(truth_tables(top + cell + "buf (Y, A); endmodule", options) == "a: y=01");
  check_refused("module m (input a, output y); g u (y, a); endmodule",
                "1: a library gives no order", options);
  check_refused(
      top,
      "1: the file does not define the cell 'g'; give its Liberty or genlib file with --library");
  check_refused(top, "1: lib:1: the cell 'g' has another definition",
                with_library({"GATE g 1 Y=!A;", "GATE g 1 Y=A;"}));
}

TEST_CASE("libraries: errors") {
  const auto check = [](const std::string& text, const std::string& start) {
    CHECK(library_error(text).substr(0, start.size()) == start);
  };
  const auto check_cell = [&](const std::string& groups, const std::string& cause) {
    check(liberty_cell(groups), "file:3: lib:2: the cell 'g' has " + cause);
  };
  check_cell("pin (Y) { function : A; three_state : B; }", "a 'three_state'");
  check_cell("statetable (A, Y) { }", "a 'statetable'");
  check_cell("pin (Y) { function : \"A Z\"; }", "no pin 'Z'");
  check_cell("pin (Y) { function : \"A +\"; }", "the function 'A +', in which the end");
  check_cell("pin (Y) { function : \"" + repeated("(", 9999) + "\"; }", "a function that passes");
  check("library (l) {\ncell (g) {\nx () {" + repeated("{", 99999), "lib:3: expected '}'");
  check("library (l) {\nx : \"open\n}\n", "lib:2: '\"' is not closed");
  check("module m;", "lib:1: expected Liberty's 'library' or genlib's");
  check("library (l) { }", "lib: the file has no cells");
  check("GATE g 1 Y=A\nGATE h 1 Y=B;", "lib:1: expected OUTPUT=FUNCTION");
  check("GATE g 1 Y=A; PIN A INV 1 2\nGATE h", "lib:2: expected a number");
}

}  // namespace bddstream::circuit::testing
