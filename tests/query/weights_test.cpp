#include "bddstream/weights.hpp"

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "bddstream/error.hpp"

namespace bddstream {
namespace {

/// "LEVEL:FOR_1,FOR_0" for each level and then the notices, or the error.
std::string figures_of(const std::string& text, bool costs = false) {
  Header header;
  header.vars = 3;
  header.names = {{1, "c"}, {2, "two words"}, {3, "m[1,2]"}};
  header.numbers = {{1, 7}, {2, 1}, {3, 2}};
  Input input = Input::from_string(text, "w");
  std::vector<std::string> notices;
  std::string result;
  try {
    for (const auto& [level, pair] :
         costs ? read_costs(input, header, notices) : read_weights(input, header, notices)) {
      result += std::to_string(level) + ':' + pair[1].get_str() + ',' + pair[0].get_str() + ' ';
    }
  } catch (const Error& error) {
    return error.what();
  }
  for (const std::string& notice : notices) result += notice;
  return result;
}

void check_starts(const std::string& text, const std::string& start, bool costs = false) {
  CAPTURE(text);
  CHECK(figures_of(text, costs).substr(0, start.size()) == start);
}

}  // namespace

TEST_CASE("weights are the same however they are typed or saved") {
  for (const char* text : {
           "c 0.25\r\n\n# note\n\"two words\"\t3 2 # note",
           "~x1 3/4\n1 3\n-1 2e0\n",
           ("c 7 c\np cnf 9 1\n1 2 0\n"
            "c p weight 7 .25 0\nc p weight 9 0.5 0\nc p weight -1 2\nw 1 3\n"),
           "p wcnf 9 0\nw 7 0.25 0\nw 1 3 0\nw -1 2 0\n",
           "c,0.25\ntwo words,3,2\n",
           "c;0,25;\n\"two words\";3;2\n;;\n",
           "c\t25%\t\ntwo words\t3\t2\n",
           "c\t\t0.75\ntwo words\t3\t2\n",
           "\tc\t0.25\n\t\"two words\"\t3\t2\n",
           "parent,feature,weight,weight if false\nx3,c,0.25,\nc,two words,3,2\n",
           "sep=,\nMy model,,\nname,1,0\n,-,-\n c , \"0,25\",\ntwo words,3,2\n",
           "if false,if true,name,remark\n,0.25,c,\"a \"\"b\"\",\nc\"\n2,3,two words,\n",
           "w0;w1;variable\n0,75;0,25;7\n2;3;1\n",
       }) {
    CAPTURE(text);
    CHECK(figures_of(text) == "1:1/4,3/4 2:3,2 ");
  }
  CHECK(figures_of("m[1,2] 0.5") == "3:1/2,1/2 ");
}

TEST_CASE("a spreadsheet's numbers are read where the file shows their decimal mark") {
  CHECK(figures_of("c;1.500\nx2;\u22122,5 \u20AC\nx3;1\u00A0000,25", true) ==
        "1:1500,0 2:-5/2,0 3:4001/4,0 ");
  CHECK(figures_of("c,\"1,500\"\nx2,$0.50", true) == "1:1500,0 2:1/2,0 ");
  CHECK(figures_of("c 1.500", true) == "1:3/2,0 ");
  check_starts("c\t1,500", "w:1: '1,500' may have thousands or decimals", true);
  check_starts("c;1.500", "w:1: '1.500' may have thousands or decimals", true);
  check_starts("c;0,5\nx2;0.5", "w:2: '0.5' does not fit the decimal comma");
}

TEST_CASE("no number moves into another column unannounced") {
  CHECK(figures_of("c,,5", true) == "1:0,5 ");
  CHECK(figures_of("name\tcost1\tcost0\nc\t\t5", true) == "1:0,5 ");
  check_starts("c\t\t5", "w:1: two tabs in a row", true);
  check_starts("c\t\t5\nx2\t3", "w:1: two tabs in a row", true);
  check_starts("0.5,0.25,c", "w:1: which number is for 1");
  check_starts("c\t0.5\t1\nx2\t0.5\t#N/A", "w:2: '#N/A' is not a number");
  check_starts("name,weight\nc,n/a\nx2,1", "w:2: 'n/a' is not a number");
  CHECK(figures_of("row,name,weight\n0,c,0.5") == "1:1/2,1/2 w:1: the column 'row' is ignored");
}

TEST_CASE("a table that can be read in two ways is refused") {
  for (const char* titles :
       {"item,weight,value", "name,cost,price", "name,cost,one-off cost", "name,cost,",
        "name,value,false", "name,cost,cost if not chosen", "name,on site,abroad"}) {
    check_starts(std::string(titles) + "\nc,3,10", "w:1: which number is for 1", true);
  }
  check_starts("item unit weight value\nc 3 10", "w:2: which number is for 1", true);
  check_starts("row,id,cost\n1,2,5", "w:1: which column holds the variables", true);
  check_starts("parent,child,cost\nx2,c,5", "w:1: several columns hold variables", true);
  check_starts("c=0.5\nx2,0.5", "w:1: this row does not have the separator");
  check_starts("c\t\t0.25\n\"two words\"\t3", "w:1: two tabs in a row");
  CHECK(figures_of("item,value\nc,3", true) == "1:3,0 ");
  CHECK(figures_of("Prices of 2024,\nitem,cost on site\nc,3", true) == "1:3,0 ");
}

TEST_CASE("a file with no numbers is refused") {
  for (const char* text : {"", "\n# nothing\n"}) check_starts(text, "w: the file has no weights");
  check_starts("p cnf 7 0\n", "w: the file has no costs", true);
}

TEST_CASE("Cachet's -1 and its default") {
  CHECK(figures_of("p cnf 7 0\nw 7 0.5\nw 1 -1\nw 2 -1") == "1:1/2,1/2 ");
  CHECK(figures_of("p cnf 7 0\nw 7 0.25\nw 1 -1") == "1:1/4,3/4 3:1/2,1/2 ");
  CHECK(figures_of("p cnf 7 0\nw 1 -1") == "1:1/2,1/2 3:1/2,1/2 ");
  CHECK(figures_of("p wcnf 7 0\nw 7 0.25 0") == "1:1/4,3/4 ");
  CHECK(figures_of("p cnf 7 0\n").empty());
  check_starts("p cnf 7 0\nw 7 0.25 0", "w:2: variable 1 has no weight");
  check_starts("p cnf 7 0\nw 1 -1\nw -1 1", "w:2: a weight cannot be negative");
  CHECK(figures_of("p cnf 7 0\nw 1 -1", true) == "2:-1,0 ");
}

TEST_CASE("bad weights are refused with their line") {
  for (const char* line : {"x1", "x1 0,5", "x1 -1", "x1 2", "x1 1/0", "x1 1e99999", "y 1", "x0 1",
                           "x2 0.1", "x1 1 1 1", "\"x1 1", "x1 nan", "x1 0.5 x"}) {
    check_starts(std::string("x2 0.5\n") + line, "w:2: ");
  }
  check_starts("y 1\nx2 0.5", "w:1: no variable 'y'");
  check_starts("c=0.5", "w:1: no row has a variable and a number");
}

}  // namespace bddstream
