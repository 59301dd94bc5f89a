// The calls behind bddstream.Number. Fractions go by their text, in hexadecimal.

#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "calls.hpp"

namespace bddstream::python {
namespace {

using NumberNode = Held<Number>;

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
  WriterOptions options = private_stream_options();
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
    for (const auto& [weight, u] : given) terms.push_back({fraction_in(weight), u->f});
    return weighted_sum(session->manager, terms);
  });
}

template <class Operation>
auto of_two(Operation operation) {
  return [operation](const NumberNode& u, const NumberNode& v) {
    return make(u.session, [&, &g = beside(u, v)] { return operation(u.f, g); });
  };
}

template <class Argument>
auto with(Number (*operation)(const Number&, std::span<const Argument>)) {
  return [operation](const NumberNode& u, const std::vector<Argument>& arguments) {
    return make(u.session, [&] { return operation(u.f, arguments); });
  };
}

template <class... Arguments, class Ask>
auto asks(Ask ask) {
  return [ask](const NumberNode& u, const Arguments&... arguments) {
    return run(*u.session, [&] { return ask(u.f, arguments...); });
  };
}

void bind_arithmetic(py::class_<NumberNode>& number) {
  using Operand = const Number&;
  number.def("add", of_two(std::plus<>()))
      .def("subtract", of_two(std::minus<>()))
      .def("multiply", of_two(std::multiplies<>()))
      .def("minimum", of_two([](Operand a, Operand b) { return min(a, b); }))
      .def("maximum", of_two([](Operand a, Operand b) { return max(a, b); }))
      .def("absolute",
           [](const NumberNode& u) { return make(u.session, [&] { return abs(u.f); }); })
      .def("compare",
           [](const NumberNode& u, int relation, const NumberNode& v) {
             return make(u.session, [&, &g = beside(u, v)] {
               return compare(u.f, static_cast<Relation>(relation), g);
             });
           })
      .def("unless",
           [](const NumberNode& u, const Node& condition, const NumberNode& v) {
             return make(u.session, [&, &c = beside(u, condition), &g = beside(u, v)] {
               return ite(c, g, u.f);
             });
           })
      .def("restrict",
           [](const NumberNode& u, const Values& values) {
             return make(u.session, [&] { return restrict(u.f, literals(values)); });
           })
      .def("rename", with<Var>(rename))
      .def("sum_over", with<Var>(sum_over))
      .def("min_over", with<Var>(min_over))
      .def("max_over", with<Var>(max_over));
}

void bind_questions(py::class_<NumberNode>& number) {
  using Operand = const Number&;
  number
      .def("equals",
           [](const NumberNode& u, const NumberNode& v) {
             return run(*u.session, [&, &g = beside(u, v)] { return u.f == g; });
           })
      .def("bounds", asks([](Operand f) {
             return std::pair(f.least().get_str(kBase), f.greatest().get_str(kBase));
           }))
      .def("support", asks([](Operand f) { return support(f); }))
      .def("size", asks([](Operand f) { return node_count(f); }))
      .def("evaluate", asks<std::vector<bool>>([](Operand f, const std::vector<bool>& values) {
             return evaluate(f, values).get_str(kBase);
           }))
      .def("sum", asks<Numbers>([](Operand f, const Numbers& weights) {
             return std::pair(sum(f, weights_in(weights)).get_str(kBase), f.manager().variables());
           }))
      .def("histogram", asks<Numbers>([](Operand f, const Numbers& weights) {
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
