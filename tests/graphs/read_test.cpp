#include "libformats/graph/read.hpp"

#include <doctest/doctest.h>

#include "libformats/graph/draw.hpp"
#include "libformats/graph/names.hpp"

namespace bddstream::graph_file {
namespace {

GraphFile graph_in(const std::string& text, Reading reading = Reading::as_stated) {
  Input input = Input::from_string(text, "g");
  return read_graph(input, reading);
}

std::string joined(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : "|") + item;
  return text;
}

std::string edges_in(const std::string& text, Reading reading = Reading::as_stated) {
  return joined(edge_names(graph_in(text, reading), false));
}

template <class Work>
void check_error(Work work, const std::string& part) {
  std::string message = "no error";
  try {
    work();
  } catch (const Error& error) {
    message = error.what();
  }
  CHECK_MESSAGE(message.find(part) != std::string::npos, message);
}

void check_refused(const std::string& text, const std::string& part,
                   Reading reading = Reading::as_stated) {
  CAPTURE(text);
  check_error([&] { graph_in(text, reading); }, part);
}

TEST_CASE("an edge list is the same however it was saved") {
  for (const char* text : {
           "1 2 0.5\n2 3 0.25\n",
           "\xEF\xBB\xBF# comment\r\n\r\n1\t2\t0.5\r\n% another\r\n2\t3\t0.25 # last",
           "1 2\t0.5\n2 3\t0.25\n",
           "1\t\t2\t0.5\n2\t3\t0.25\n",
           "1 2 0,5\n2 3 0,25\n",
           "1,,2.0,0.5\n2,,3.0,0.25\n",
           "1 -- 2 1/2\n2 -- 3 25%\n",
           "1 -- 2 0.5;\n2 -- 3 0.25 ;\n",
           "1 2 {'length': 3, 'weight': 0.5}\n2 3 {'weight': 0.25}\n",
           "source,target,weight\n1,2,0.5\n,,\n\"2\", 3 ,0.25\n",
           "sep=;\nOur network;;\nAs of May\n;Here;There;Weight\n;1;2;0,5\n;2;3;0,25\n",
           "id,Weight,To Node,From Node\n7,0.5,2,1\n8,0.25,3,2\n",
           "The links of our network\nu v weight\n1 2 0.5\nu v weight\n2 3 0.25\n",
           "c the DIMACS form\np edge 3 2\ne 1 2 0.5\ne 2 3 0.25\n",
       }) {
    CAPTURE(std::string(text));
    const GraphFile graph = graph_in(text);
    CHECK(joined(edge_names(graph, false)) == "1--2|2--3");
    CHECK(edge_probabilities(graph, "weight") == std::vector<mpq_class>{0.5, 0.25});
  }
}

TEST_CASE("names are told from titles") {
  CHECK(edges_in("(0, 0) (0, 1) {}\n") == "(0, 0)--(0, 1)");
  CHECK(edges_in("0,0 0,1\n") == "0,0--0,1");
  CHECK(edges_in("Site A,1\nSite A,2\n") == "Site A--1|Site A--2");
  CHECK(edges_in("a -- b;\nb -- c;\n") == "a--b|b--c");
  CHECK(edges_in("from to kind\na b fibre\n") == "a--b");
  CHECK(edges_in("1 2 fibre\n2 3 radio\n") == "1--2|2--3");
  CHECK(edges_in("a b\nc d\n") == "a--b|c--d");
  CHECK(edges_in("c d\ne f\np q\n") == "c--d|e--f|p--q");
  CHECK(edges_in("node1 node2\nnode3 node4\n") == "node1--node2|node3--node4");
  CHECK(edges_in("source sink\nsource a\n") == "source--sink|source--a");
  CHECK(edges_in("City A,City B\nNew York,Salt Lake City\n") == "New York--Salt Lake City");
  CHECK(edges_in("\"New York\" Boston\n") == "New York--Boston");
  CHECK(edges_in("a b\na b\nb a\na a\nb c\n") == "a--b|a--b:2|b--a|a--a|b--c");
  CHECK(joined(edge_values(graph_in("# from to km\na b 5\n"), "KM")) == "5");
}

TEST_CASE("what can be read in two ways is refused") {
  check_refused("here,there\nRome,Bern\nBern,Oslo\n", "g:1: no other row has 'here'");
  check_refused("3 4\n1 2\n2 3\n1 3\n1 2\n", "g:1: this line may be the numbers");
  check_refused("4 3\n1 2\n2 3\n2 4\n", "g:1: this line may be the numbers");
  check_refused("1 2 3\n2 3\n3 4\n", "g:1: this line has 3 words and line 2 has 2");
  check_refused("Rome Bern\nNew York Rome\n", "g:2: this line has 3 words");
  check_refused("a b\nc\n", "g:2: an edge needs two vertices");
  check_refused("a -> b\nb -- c\n", "some edges are directed");
  check_refused("#N/A,2\n2,3\n", "g:1: '#N/A' is a spreadsheet's error");
  check_refused("# nothing\n", "no edges");
  check_refused("digraph G {\n a -> b\n}\n", "Graphviz");
  check_refused("graph {\n a -- b [x=1]\n}\n", "Graphviz");
  check_refused("%%MatrixMarket matrix\n2 2 1\n1 2\n", "Matrix Market");
  check_refused("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n", "OPB");
  check_refused("[(1, 2), (2, 3)]\n", "Python");
  check_refused("5 2\n1 2 7\n2 3 8\n", "g:1: this line may be the numbers");
  check_refused("0,1,1\n0,0,1\n0,0,0\n", "g:1: this looks like an adjacency matrix");
  check_refused("a -> b -> c\n", "g:1: write one edge on each line");
  check_refused("a <-> b\nb <-> c\n", "g:1: write one edge on each line");
  check_refused("New York Boston\nLos Angeles Boston\n", "g:1: 'Boston' may be a vertex");
  check_refused("a b c\nb a c\nc a b\n", "g:1: 'c' may be a vertex");
  check_refused("id,u,v\n0,x,y\n1,y,z\n", "g:1: 'id' does not look like an end");
}

TEST_CASE("a column of types gives the directions") {
  CHECK(graph_in("Source,Target,Type\n1,2,Directed\n").direction == Direction::directed);
  CHECK(graph_in("Source,Target,Type\n1,2,Undirected\n").direction == Direction::undirected);
  check_refused("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", "some edges are directed");
}

TEST_CASE("a list with every link in both directions needs a reading") {
  const std::string text = "a b 0.5\nb c 1\nb a 0.5\nc b 0\n";
  check_refused(text, "give --undirected");
  CHECK(edges_in(text, Reading::undirected) == "a--b|b--c");
  CHECK(edges_in(text, Reading::parallel) == "a--b|b--c|b--a|c--b");
  CHECK(graph_in(text, Reading::directed).direction == Direction::directed);
  check_error([&] { edge_values(graph_in(text, Reading::undirected), "3"); },
              "g:4: this edge and the opposite one on line 2");
}

TEST_CASE("DIMACS graphs") {
  const GraphFile graph = graph_in("c x\np edge 4 2\ne 1 2\ne 2 3\nl 7\nt 1 3\n");
  CHECK(graph.vertices.size() == 4);
  CHECK(graph.longest_path == 7);
  CHECK(graph.path_ends == std::pair(0U, 2U));
  CHECK(graph_in("p sp 2 2\na 1 2 5\na 2 1 5\n").direction == Direction::directed);
  check_refused("p edge 2 2\ne 1 2\ne 2 1\n", "both directions");
  check_refused("p edge 2 1\ne 1 3\n", "g:2: there is no vertex 3");
  check_refused("p edge 3 3\ne 1 2\n", "has 1 edges");
  check_refused("e 1 2\ne 2 3\n", "must come first");
  check_refused("p edge 99999999999 1\n", "limit");
  check_refused("p cnf 2 1\n1 2 0\n", "CNF");
}

TEST_CASE("GML") {
  const GraphFile graph = graph_in(R"(Creator "a [ b" # comment
    graph [ directed 1 edge [ source 7 target 8 up 0.9 graphics [ line [ x 1 ] ] ]
      node [ id 7 label "Z&#252;rich &amp; a
b" ] node [ id 8 label "x" ] node[id 9 label"x"] node [ id 10 label "7" ] ])");
  const VertexNames names(graph);
  CHECK(graph.direction == Direction::directed);
  CHECK(joined(edge_names(graph, true)) == "Zürich & a b--8");
  CHECK(joined(edge_values(graph, "Up")) == "0.9");
  CHECK(names.find("Zürich & a b") == 0);
  CHECK(names.find("7") == 0);
  CHECK(names.readable(3) == "10");
  check_error([&] { return names.find("x"); }, "2 vertices have the label 'x'");
  check_error([&] { return names.find("y"); }, "there is no vertex 'y'");
  check_error([&] { edge_values(graph, "down"); }, "no attribute or column 'down'; they have 'up'");
  check_refused("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "g:3: no node has the id");
  check_refused("graph [ node [ id 1 ] node [ id 1 ] ]", "a second node");
  check_refused("graph [\nnode [ id 1 ", "g:2: this list is not closed");
  check_refused("graph [ node [ id 1 ] ]", "undirected", Reading::directed);
}

TEST_CASE("GraphML") {
  const auto file = [](const std::string& body) {
    return "<graphml><key id='d0' for='edge' attr.name='up'><default>0.5</default></key>"
           "<key id='d1' for='node' attr.name='label'/><graph edgedefault='undirected'>\n" +
           body +
           "<node id='a'><data key='d1'>A \"&amp;</data></node><node id='b'/></graph></graphml>";
  };
  const std::string both =
      "<edge source='a' target='b'/><edge source='b' target='a'>"
      "<data key='d0'> 1 </data></edge>";
  const GraphFile graph = graph_in(file(both));
  CHECK(joined(edge_names(graph, true)) == "A \"&--b|b--A \"&");
  CHECK(joined(edge_values(graph, "up")) == "0.5|1");
  CHECK(draw(graph, {true, false}).find(R"(label="A \"&amp;")") != std::string::npos);
  check_refused(file(both + "<edge source='a' target='b' directed='true'/>"), "some edges");
  check_refused(file("<edge source='a' target='c'/>"), "g:2: no node has the id 'c'");
  check_refused(file("<hyperedge/>"), "hyperedge");
  check_refused(file("<node id='n'><graph/></node>"), "inside a node");
  check_refused("<?xml version='1.0'?><gexf/>", "not GraphML");
}

}  // namespace
}  // namespace bddstream::graph_file
