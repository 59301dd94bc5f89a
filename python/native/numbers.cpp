// The calls behind bddstream.Number. Fractions go by their text, in hexadecimal.

#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "calls.hpp"

namespace bddstream::python {
namespace {

using NumberNode = Held<Number>;
using Operand = const Number&;

constexpr int kBase = 16;

mpq_class fraction_in(const std::string& text) {
  return mpq_class(text, kBase);
}

VariableWeights weights_in(const Numbers& numbers) {
  VariableWeights weights;
  for (const auto& [var, pair] : numbers)
    weights[var] = {mpq_class(pair[0], 10), mpq_class(pair[1], 10)};
  return weights;
}

void write_number(const Number& f, const Header& variables, Output& output, bool binary) {
  WriterOptions options = detail::private_stream_options();
  options.table = detail::table_for_numbers(options.table);
  options.binary = binary;
  const StopReason stopped = write(f, output, variables, options).stopped;
  if (stopped != StopReason::none) throw Stopped(stopped);
}

Number read_stream(Session& session, Input input) {
  Reader reader(std::move(input));
  Header header = reader.header();
  if (header.vars > 0U) return read_number(session.manager, reader, session.declare(header));
  FunctionManager apart(0,
                        session.options);  // Only the whole stream tells how many variables it has.
  const Number f = read_number(apart, reader);
  header.vars = reader.vars();
  const detail::Spool copy(reader.name(),
                           [&](Output& output) { write_number(f, {}, output, true); });
  Reader again(copy.open());
  return read_number(session.manager, again, session.declare(header));
}

NumberNode weighted(const Shared& session,
                    const std::vector<std::pair<std::string, const Node*>>& given) {
  for (const auto& [weight, u] : given) {
    if (u->session != session) throw py::value_error("the functions belong to different BDDs");
  }
  return make(session, [&] {
    std::vector<WeightedTerm> terms;
    terms.reserve(given.size());
    for (const auto& [weight, u] : given) terms.push_back({fraction_in(weight), u->f});
    return weighted_sum(session->manager, terms);
  });
}

void bind_arithmetic(py::class_<NumberNode>& number) {
  number.def("add", method([](Operand a, Operand b) { return a + b; }))
      .def("subtract", method([](Operand a, Operand b) { return a - b; }))
      .def("multiply", method([](Operand a, Operand b) { return a * b; }))
      .def("minimum", method([](Operand a, Operand b) { return min(a, b); }))
      .def("maximum", method([](Operand a, Operand b) { return max(a, b); }))
      .def("absolute", method([](Operand f) { return abs(f); }))
      .def("compare", method([](Operand a, int relation, Operand b) {
             return compare(a, static_cast<Relation>(relation), b);
           }))
      .def("unless", method([](Operand a, const Function& c, Operand b) { return ite(c, b, a); }))
      .def("restrict",
           method([](Operand f, const Values& values) { return restrict(f, literals(values)); }))
      .def("rename", method([](Operand f, const Vars& vars) { return rename(f, vars); }))
      .def("sum_over", method([](Operand f, const Vars& vars) { return sum_over(f, vars); }))
      .def("min_over", method([](Operand f, const Vars& vars) { return min_over(f, vars); }))
      .def("max_over", method([](Operand f, const Vars& vars) { return max_over(f, vars); }));
}

void bind_questions(py::class_<NumberNode>& number) {
  number.def("equals", method([](Operand a, Operand b) { return a == b; }))
      .def("bounds", method([](Operand f) {
             return std::pair(f.least().get_str(kBase), f.greatest().get_str(kBase));
           }))
      .def("support", method([](Operand f) { return support(f); }))
      .def("size", method([](Operand f) { return node_count(f); }))
      .def("evaluate", method([](Operand f, const std::vector<bool>& values) {
             return evaluate(f, values).get_str(kBase);
           }))
      .def("sum", method([](Operand f, const Numbers& weights) {
             return std::pair(sum(f, weights_in(weights)).get_str(kBase), f.manager().variables());
           }))
      .def("histogram", method([](Operand f, const Numbers& weights) {
             std::vector<std::pair<std::string, std::string>> rows;
             const auto add = [&](const mpq_class& value, const mpq_class& weight) {
               rows.emplace_back(value.get_str(kBase), weight.get_str(kBase));
             };
             histogram(f, add, weights_in(weights));
             return std::pair(std::move(rows), f.manager().variables());
           }))
      .def("write", [](const NumberNode& u, const std::string& path, bool binary) {
        write_file(*u.session, path,
                   [&](Output& output) { write_number(u.f, u.session->header(), output, binary); });
      });
}

}  // namespace

void bind_numbers(py::module_& module) {
  py::class_<NumberNode> number(module, "NumberNode");
  number.def_static("weighted", weighted)
      .def_static("read", [](const Shared& session, const std::string& path) {
        return NumberNode(
            session, run_deep(*session, [&] { return read_stream(*session, Input::open(path)); }));
      });
  bind_arithmetic(number);
  bind_questions(number);
}

}  // namespace bddstream::python
