#include "tests/circuit/describe.hpp"

namespace bddstream::circuit::testing {

TEST_CASE("PLA: every type") {
  const auto table = [](const std::string& type) {
    return truth_tables(".i 2\n.o 1\n" + type + "\n00 1\n01 0\n10 -\n11 ~\n").substr(10);
  };
  CHECK(table("") == "10-0");
  CHECK(table(".type f") == "1000");
  CHECK(table(".type fd") == "10-0");
  CHECK(table(".type fr") == "10--");
  CHECK(table(".type fdr") == "10--");
  CHECK(table(".type r") == "1011");
  CHECK(table(".type dr") == "10-1");
  CHECK(truth_tables(".i 2\n.o 1\n.type esop\n1- 1\n-1 1\n") == "i0 i1: o0=0110");
}

TEST_CASE("PLA: a don't care wins over a one") {
  CHECK(truth_tables(".i 2\n.o 1\n1- 1\n-1 -\n") == "i0 i1: o0=0-1-");
}

TEST_CASE("PLA: layouts") {
  CHECK(truth_tables("\n.model m\n.i 2\n.o 2\n.ilb a b\n.ob y z\n.p 3\n1 2|4 0\n0\n1 ~\n1\n002~\n"
                     ".e\nnotes") == "a b: y=-011 z=0100");
  CHECK(truth_tables(".i 0\n.o 2\n10\n") == ": o0=1 o1=0");
  CHECK(read_string(".i 1\n.o 1\n.p 2\n1 1\n.e\n").notices.size() == 1);
}

TEST_CASE("PLA: titles, and lists of names that wrap or are short") {
  CHECK(truth_tables("a title\nof 2 lines\n.i 2\n.o 1\n11 1\n") == "i0 i1: o0=0001");
  CHECK(truth_tables(".i 2\n.o 2\n.ilb\na\n b\n.ob y \\\nz\n11 10\n") == "a b: y=0001 z=0000");
  const std::string too_few = ".i 2\n.o 2\n.ob y\n11 01\n";
  CHECK(truth_tables(too_few) == "i0 i1: y=0000 o1=0001");
  CHECK(read_string(too_few).notices.size() == 1);
}

TEST_CASE("PLA: errors") {
  const std::string counts = ".i 2\n.o 1\n";
  check_refused(counts + "1 1\n11 1\n", "3: the cube has 5 symbols");
  check_refused(counts + "11\n", "3: the cube has 2 symbols");
  check_refused(counts + "1~ 1\n", "3: '~' is not a symbol");
  check_refused(counts + ".p 2\n11 1\n", "4: .p says 2 cubes, but there are 1");
  check_refused(counts + ".ilb a b c\n", "3: 3 names are given for 2 columns");
  check_refused(counts + ".type x\n", "3: .type must be");
  check_refused(counts + ".type fr\n1- 1\n00 0\n-1 0\n",
                "6: this cube makes 'o0' 0 where the cube on line 4 makes it 1");
  check_refused(".i 2\n11 1\n", "2: expected .i and .o");
  check_refused(".mv 3 1 4 2\n", "1: the directive '.mv'");
  check_refused(".i 4000000000\n", "1: .i needs one number, up to the limit");
}

}  // namespace bddstream::circuit::testing
