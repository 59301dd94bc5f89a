// Builds a function in memory, saves it as a compressed stream, and counts that stream.

#include <bddstream/count.hpp>
#include <bddstream/reader.hpp>
#include <bddstream/sbdd/manager.hpp>
#include <bddstream/sbdd/stream.hpp>
#include <bddstream/writer.hpp>
#include <iostream>

int main() {
  using namespace bddstream;
  const sbdd::Manager manager(3);
  const sbdd::Bdd f = manager.variable(0) | (manager.variable(1) & manager.variable(2));

  Output output = Output::create("f.bdd.zst");
  Writer writer(output, Header{});
  sbdd::write(f, writer);
  output.commit();

  Reader reader(Input::open("f.bdd.zst"));
  std::cout << sbdd::count(f) << ' ' << count_solutions(reader).lower << '\n';
}
