#include <utility>

#include "bddstream/text.hpp"
#include "libformats/dimacs/dimacs.hpp"
#include "libformats/order_file/order_file.hpp"

namespace bddstream::dimacs {

std::vector<std::uint32_t> read_order(Input input, const Cnf& cnf) {
  Header header;
  header.vars = cnf.variables;
  for (const auto& [variable, name] : cnf.names) {
    if (variable <= cnf.variables && !parse_unsigned(name)) header.names[variable] = name;
  }
  std::vector<std::uint32_t> order = order_file::read_order(std::move(input), header);
  for (std::uint32_t& variable : order) ++variable;
  return order;
}

}  // namespace bddstream::dimacs
