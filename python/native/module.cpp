// The calls that the Python package is written on; _native.pyi describes them. Variables go by
// their numbers, and exact numbers by their text.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cerrno>
#include <map>
#include <memory>

#include "bddstream/detail/spool.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"
#include "bddstream/state_sets.hpp"
#include "bddstream/top_down.hpp"
#include "calls.hpp"
#include "files.hpp"

namespace bddstream::python {
namespace {

using Operand = const Function&;

/// The Node of an operation that is often small.
template <class Work>
Node operate(const Shared& session, Work work) {
  return {session, run_operation(*session, work)};
}

/// A method of Node that is such an operation.
template <class Work>
auto operation(Work work) {
  return method<Size::often_small>(work);
}

/// `step` takes the state as bytes, and returns the next or a truth value.
Node top_down(const Shared& session, const Vars& vars, const std::string& start,
              const py::function& step) {
  const MachineStep call_back = [&](std::span<std::byte> state, std::size_t index, bool value) {
    const py::gil_scoped_acquire acquired;
    session->calling_back = std::this_thread::get_id();
    const auto leave = [](Session* left) { left->calling_back = std::thread::id(); };
    const std::unique_ptr<Session, decltype(leave)> inside(session.get(), leave);
    char* const bytes = reinterpret_cast<char*>(state.data());
    const py::object next = step(py::bytes(bytes, state.size()), index, value);
    if (py::isinstance<py::bool_>(next))
      return next.cast<bool>() ? Verdict::accept : Verdict::reject;
    next.cast<std::string>().copy(bytes, state.size());
    return Verdict::go_on;
  };
  return make(session, [&] {
    return build_top_down(session->manager, vars, std::as_bytes(std::span(start)), call_back);
  });
}

template <auto kLoad, class... Arguments>
auto load(const Shared& session, const Arguments&... arguments) {
  Loaded loaded = run_deep(*session, [&] { return kLoad(*session, arguments...); });
  std::vector<std::pair<py::bytes, Node>> nodes;
  for (auto& [name, f] : loaded.functions) nodes.emplace_back(name, Node(session, std::move(f)));
  py::dict probabilities;
  for (const auto& [name, probability] : loaded.probabilities)
    probabilities[py::bytes(name)] = probability;
  return std::tuple(std::move(nodes), probabilities,
                    std::vector<py::bytes>(loaded.notices.begin(), loaded.notices.end()));
}

Weights by_level(const Numbers& numbers, const FunctionManager& manager) {
  Weights weights;
  for (const auto& [var, pair] : numbers) {
    weights[manager.level_of(var)] = {mpq_class(pair[0], 10), mpq_class(pair[1], 10)};
  }
  return weights;
}

/// A method of Node that is `ask` on its stream and the numbers by level.
template <class Ask>
auto query(Ask ask) {
  return [ask](const Node& u, const Numbers& numbers) {
    return run_deep(*u.session, [&] {
      Reader reader = open_stream(u.f);
      return ask(reader, by_level(numbers, u.session->manager), u.session->manager.order());
    });
  };
}

std::map<Var, double> marginals(Reader& reader, const Weights& weights, const Vars& order) {
  const Marginals by_level = weigh_by_variable(reader, weights).lower;
  std::map<Var, double> shares;
  for (std::size_t i = 0; i < by_level.size(); ++i) {
    const auto& [low, high] = by_level[i];
    if ((low + high).is_zero()) throw py::value_error("no solution has any weight");
    shares[order[i]] = (high / (low + high)).to_double();
  }
  return shares;
}

/// The least cost, a cube that has it, and the variables of that cube. `reader` has a solution.
std::tuple<std::string, std::string, Vars> cheapest(Reader& reader, const Weights& costs,
                                                    const Vars& order) {
  Optimiser optimiser(reader, {.costs = costs});
  std::string first;
  optimiser.list([&](std::string_view cube) { return first = cube, false; });
  return {optimiser.cost().value_or(0).get_str(), first, order};
}

/// Keeps what it needs of a function, and the order that its cubes are in.
struct Samples {
  Shared session;
  std::unique_ptr<Sampler> sampler;
  Vars order;

  std::vector<std::string> draw(std::size_t count) {
    return run_deep(*session, [&] {
      std::vector<std::string> cubes;
      sampler->draw(
          [&](std::string_view cube) { return cubes.emplace_back(cube), cubes.size() < count; });
      return cubes;
    });
  }
};

Samples samples(const Node& u, std::uint64_t seed) {
  return run_deep(*u.session, [&] {
    Reader reader = open_stream(u.f);
    return Samples{u.session, std::make_unique<Sampler>(reader, seed), u.session->manager.order()};
  });
}

/// By way of a stream, so that no thread ever holds two sessions.
Node copy(const Shared& target, const Node& u) {
  const detail::Spool stream = run_deep(*u.session, [&] {
    return detail::Spool("copy", [&](Output& output) { u.session->write(u.f, output, true); });
  });
  return {target, run_deep(*target, [&] { return target->read(stream.open()); })};
}

void dump_to(Session& session, const std::string& path, const std::string& format,
             const std::vector<std::pair<std::string, const Node*>>& roots) {
  NamedFunctions functions;
  for (const auto& [name, u] : roots) functions.emplace_back(name, u->f);
  write_file(session, path, [&](Output& output) { dump(session, functions, format, output); });
}

void dump_json_to(Session& session, const std::string& path, const std::vector<std::string>& names,
                  const std::vector<const Node*>& roots,
                  const std::optional<std::vector<std::string>>& keys) {
  NamedFunctions functions;
  for (const Node* u : roots) functions.emplace_back("", u->f);
  write_file(session, path,
             [&](Output& output) { dump_json(session, names, functions, keys, output); });
}

std::vector<Node> build_nodes(const Shared& session, const Vars& order,
                              const std::vector<NodeRow>& nodes,
                              const std::vector<std::int64_t>& roots) {
  std::vector<Node> built;
  for (Function& f : run_deep(*session, [&] { return from_rows(*session, order, nodes, roots); }))
    built.emplace_back(session, std::move(f));
  return built;
}

void bind_session(py::module_& module) {
  using Text = std::optional<std::string>;
  py::class_<Session, Shared>(module, "Session")
      .def(py::init([](Text memory, Text disk, Text tmpdir, bool sweep, unsigned threads) {
        return std::make_shared<Session>(
            Limits{std::move(memory), std::move(disk), std::move(tmpdir)},
            FunctionOptions{.always_sweep = sweep, .threads = threads});
      }))
      .def(
          "hold", [](Session& s) { s.mutex.lock(); }, py::call_guard<py::gil_scoped_release>())
      .def("release", [](Session& s) { s.mutex.unlock(); })
      .def("declare",
           [](Session& s, const std::string& name) {
             return run(s, [&] { return s.declare(name); });
           })
      .def("names",
           [](Session& s) {
             const auto names = run(s, [&] { return s.names(); });
             return std::vector<py::bytes>(names.begin(), names.end());
           })
      .def("order", [](Session& s) { return run(s, [&] { return s.manager.order(); }); })
      .def("set_order",
           [](Session& s, const Vars& order) { run(s, [&] { s.manager.set_order(order); }); })
      .def("sift", [](Session& s) { run(s, [&] { s.manager.sift(); }); })
      .def("set_auto_sift",
           [](Session& s, bool on) { run(s, [&] { s.manager.set_auto_sift(on); }); })
      .def("live_nodes",
           [](Session& s) { return run(s, [&] { return s.manager.in_memory().live_nodes(); }); })
      .def("work",
           [](Session& s) {
             const FunctionStatistics done = run(s, [&] { return s.manager.statistics(); });
             return std::pair(done.steps, done.sweeps);
           })
      .def("variable", [](const Shared& s,
                          Var var) { return operate(s, [&] { return s->manager.variable(var); }); })
      .def("top_down", top_down)
      .def("cube",
           [](const Shared& s, const Values& values) {
             return operate(s, [&] { return s->manager.cube(literals(values)); });
           })
      .def("copy", copy)
      .def("load_diagram", load<load_diagram, std::string>)
      .def("load_cnf", load<load_cnf, std::string>)
      .def("load_circuit", load<load_circuit, std::string, std::vector<std::string>>)
      .def("load_fault_tree", load<load_fault_tree, std::vector<std::string>, double, bool>)
      .def("build", build_nodes)
      .def("dump_json", dump_json_to)
      .def("dump", dump_to);
}

void bind_operations(SlimType<Node>& node) {
  node.def("conjoin", operation([](Operand f, Operand g) { return f & g; }))
      .def("disjoin", operation([](Operand f, Operand g) { return f | g; }))
      .def("differ", operation([](Operand f, Operand g) { return f ^ g; }))
      .def("negate", [](const Node& u) { return Node(u.session, ~u.f); })
      .def("ite", operation([](Operand f, Operand g, Operand h) { return ite(f, g, h); }))
      .def("below",
           [](const Node& low, const Node& high, Var var) {
             return operate(low.session, [&, &g = beside(low, high)] {
               return low.session->manager.node(var, low.f, g);
             });
           })
      .def("simplify", method([](Operand f, Operand care) { return simplify(f, care); }))
      .def("pick_cube",
           operation([](Operand f, const Vars& vars) { return pick_cube(f, VariableSet(vars)); }))
      .def("exists", operation([](Operand f, const Vars& vars) { return exists(f, vars); }))
      .def("and_exists",
           operation([](Operand f, Operand g, const Vars& vars) { return and_exists(f, g, vars); }))
      .def("restrict",
           operation([](Operand f, const Values& values) { return restrict(f, literals(values)); }))
      .def("rename", operation([](Operand f, const Vars& vars) { return rename(f, vars); }))
      .def("minimal", method([](Operand f) { return minimal(f); }))
      .def("compose", [](const Node& u, const std::map<Var, const Node*>& replacements) {
        std::vector<Function> functions(replacements.empty() ? 0
                                                             : replacements.rbegin()->first + 1);
        for (const auto& [var, v] : replacements) functions[var] = beside(u, *v);
        return operate(u.session, [&] { return compose(u.f, functions); });
      });
}

void bind_queries(SlimType<Node>& node) {
  node.def("equals", operation([](Operand f, Operand g) { return f == g; }))
      .def("hash", method([](Operand f) { return f.hash(); }))
      .def("top", operation([](Operand f) {
             return f.is_constant() ? std::nullopt : std::optional(f.var());
           }))
      .def("is_true", operation([](Operand f) { return f.is_true(); }))
      .def("low", operation([](Operand f) { return f.low(); }))
      .def("high", operation([](Operand f) { return f.high(); }))
      .def("cofactor", operation([](Operand f, Var var, bool value) {
             if (f.is_constant() || f.var() != var) return restrict(f, var, value);
             return value ? f.high() : f.low();
           }))
      .def("holds_at_ones", method([](Operand f) {
             return evaluate(f, std::vector<bool>(f.manager().variables(), true));
           }))
      .def("support", method([](Operand f) { return support(f); }))
      .def("size", method([](Operand f) { return node_count(f); }))
      .def("count", method([](Operand f) {
             return std::pair(count(f).get_str(16), f.manager().variables());
           }))
      .def("weigh", query([](Reader& reader, const Weights& weights, const Vars& /*order*/) {
             return weigh_solutions(reader, weights).lower.to_double();
           }))
      .def("marginals", query(marginals))
      .def("cheapest", query(cheapest))
      .def("samples", samples)
      .def("write", [](const Node& u, const std::string& path, bool binary_form) {
        write_file(*u.session, path,
                   [&](Output& output) { u.session->write(u.f, output, binary_form); });
      });
}

void bind_errors(py::module_& module) {
  static const py::handle error = py::exception<Error>(module, "Error").release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {  // NOLINT(performance-*)
    const auto text = [](const std::exception& e) {
      return py::bytes(e.what()).attr("decode")("utf-8", "replace");
    };
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Stopped& stop) {
      const bool full = stop.reason() == StopReason::disk_limit;
      const py::object no_room =
          py::make_tuple(ENOSPC, "no more room for temporary files; see disk= and tmpdir=");
      PyErr_SetObject(full ? PyExc_OSError : error.ptr(), (full ? no_room : text(stop)).ptr());
    } catch (const Error& failure) {
      PyErr_SetObject(error.ptr(), text(failure).ptr());
    }
  });
}

}  // namespace
}  // namespace bddstream::python

PYBIND11_MODULE(_native, module) {
  using namespace bddstream::python;
  module.attr("version") = BDDSTREAM_VERSION;
  py::class_<Samples>(module, "Samples")
      .def("draw", &Samples::draw)
      .def_readonly("order", &Samples::order);
  SlimType<Node> node(module, "bddstream._native.Node");
  bind_operations(node);
  bind_queries(node);
  bind_session(module);
  bind_numbers(module);
  bind_families(module);
  bind_errors(module);
}
