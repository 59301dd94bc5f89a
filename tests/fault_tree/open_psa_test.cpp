#include <doctest/doctest.h>

#include "bddstream/error.hpp"
#include "libproblem/fault_tree/analysis.hpp"
#include "tests/fault_tree/models.hpp"

namespace bddstream::fault_tree::testing {
namespace {

/// "NAME=PROBABILITY " for each top event, or the error.
std::string tops_of(const std::string& body, const open_psa::ReadOptions& options = {}) {
  try {
    const open_psa::Model model = read_text(body, options);
    std::string result;
    for (const network::Port& top : model.netlist.outputs()) {
      Analysis analysis(model, top.net);
      analysis.solve();
      result += top.name + '=' + analysis.probability().least[1].to_string() + ' ';
    }
    return result;
  } catch (const Error& error) {
    return error.what();
  }
}

std::string one_event(const std::string& expression) {
  return named("define-gate", "t", named("event", "e")) + '\n' +
         named("define-basic-event", "e", expression);
}

std::string numbers(std::initializer_list<const char*> values) {
  std::string text;
  for (const char* value : values) text += number(value);
  return text;
}

void check_error(const std::string& body, const std::string& start) {
  CHECK(tops_of(body).substr(0, start.size() + 5) == "file:" + start);
}

std::string group_of_three(const std::string& model, std::initializer_list<const char*> factors) {
  const std::string members =
      named("basic-event", "a") + named("basic-event", "b") + named("basic-event", "c");
  std::string list;
  for (const char* factor : factors) list += tag("factor", number(factor));
  return named("define-gate", "t", tag("and", members)) +
         tag("define-CCF-group",
             tag("members", members) + tag("distribution", number("0.1")) + tag("factors", list),
             "name='g' model='" + model + "'");
}

}  // namespace

TEST_CASE("Open-PSA: laws, means and arithmetic") {
  const auto value_of = [](const std::string& operation, const std::string& arguments) {
    return tops_of(one_event(tag(operation, arguments)), {.mission_time = 100}).substr(2);
  };
  const std::string time = "<system-mission-time/>";
  CHECK(value_of("exponential", number("1e-22") + time) == "1e-20 ");
  CHECK(value_of("exponential", number("0.01") + time) == "0.632120558829 ");
  CHECK(value_of("Weibull", numbers({"40", "2", "20"}) + time) == "0.981684361111 ");
  CHECK(value_of("GLM", numbers({"0.5", "0.25", "0.75", "1"})) == "0.341969860293 ");
  CHECK(value_of("periodic-test", numbers({"0.1", "30", "0"}) + time) == "0.632120558829 ");
  CHECK(value_of("uniform-deviate", numbers({"0.1", "0.3"})) == "0.2 ");
  CHECK(value_of("lognormal-deviate", numbers({"0.1", "3", "0.95"})) == "0.1 ");
  CHECK(value_of("lognormal-deviate", numbers({"-3", "2"})) == "0.367879441171 ");
  CHECK(value_of("gamma-deviate", numbers({"2", "0.1"})) == "0.2 ");
  CHECK(value_of("beta-deviate", numbers({"1", "3"})) == "0.25 ");
  CHECK(value_of("div", tag("sub", numbers({"9", "2", "+1"})) + numbers({"4", "3"})) == "0.5 ");
  CHECK(value_of("ite", tag("lt", time + number("1")) + tag("log", number("0")) + number(".5")) ==
        "0.5 ");
  CHECK(value_of("switch", tag("case", numbers({"0", "0.1"})) + tag("case", numbers({"1", "0.2"})) +
                               number("0.3")) == "0.2 ");
}

TEST_CASE("Open-PSA: steps fall where the decimals put them") {
  for (const auto& [interval, expected] : {std::pair{"876", "t=0.00872174299196 "},
                                           {"87.6", "t=0.000875616424012 "},
                                           {"29.2", "t=0.000291957372149 "}}) {
    for (const char* first : {"0", interval}) {
      CHECK(tops_of(one_event(tag("periodic-test", numbers({"1e-5", interval, first}) +
                                                       "<mission-time/>"))) == expected);
    }
  }
  for (const char* tenths : {"0.3", "0.7", "0.9"}) {
    const std::string quotient = tag("div", numbers({tenths, "0.1"}));
    CHECK(tops_of(one_event(tag("eq", tag("floor", quotient) + tag("ceil", quotient)))) == "t=1 ");
  }
  CHECK(tops_of(one_event(tag("eq", tag("add", numbers({"0.1", "0.7"})) + number("0.8")))) ==
        "t=1 ");
}

TEST_CASE("Open-PSA: years and FIT are converted where that is certain") {
  const auto parameter = [](const std::string& name, const std::string& unit,
                            const std::string& value) {
    return tag("define-parameter", value, "name='" + name + "' unit='" + unit + "'");
  };
  const auto use = [](const char* name) { return named("parameter", name); };
  const std::string data = parameter("fit", "fit", number("1e6")) +
                           parameter("yearly", "years-1", number("8.76")) +
                           parameter("span", "years", tag("div", numbers({"1000", "8760"}))) +
                           parameter("hourly", "hours-1", tag("mul", use("fit") + number("1e-9")));
  const auto law = [&](const std::string& arguments) {
    return tops_of(one_event(tag("exponential", arguments)) + data, {.mission_time = 1000});
  };
  const std::string time = "<system-mission-time/>";
  for (const std::string& arguments :
       {use("fit") + time, use("fit") + number("1000"), use("yearly") + time,
        use("yearly") + use("span"), use("hourly") + use("span"),
        use("yearly") + "<system-mission-time unit='years'/>",
        tag("max", use("fit") + use("fit")) + time}) {
    CHECK(law(arguments) == "t=0.632120558829 ");
  }
  for (const std::string& arguments : {use("yearly") + number("1"), number("0.1") + use("span"),
                                       tag("mul", use("fit") + number("1e-9")) + time,
                                       use("yearly") + tag("div", time + number("8760"))}) {
    CHECK(law(arguments).starts_with("file:2: 'exponential' mixes years or FIT"));
  }
  check_error(one_event(tag("mul", use("fit") + time)) + data, "2: 'mul' mixes years or FIT");
  CHECK(tops_of(one_event(tag("mul", use("yearly") + use("span") + number("0.5"))) + data) ==
        "t=0.5 ");
}

TEST_CASE("Open-PSA: only what the top event needs must have a value") {
  const std::string model = one_event(number("0.5")) +
                            named("define-event-tree", "x", "<initial-state/>") +
                            named("define-parameter", "p", "<test-initiating-event name='i'/>") +
                            named("define-basic-event", "f", named("parameter", "p")) +
                            named("define-gate", "u", named("event", "f")) +
                            named("define-gate", "v", named("basic-event", "g"));
  CHECK(tops_of(model, {.tops = {"t"}}) == "t=0.5 ");
  CHECK(tops_of(model, {.tops = {"u"}}) ==
        "file:2: 'test-initiating-event' has a value only within an event tree");
  CHECK(tops_of(model, {.tops = {"v"}}) == "file:2: the basic event 'g' is not defined");
  CHECK(read_text(model, {.tops = {"t"}, .needs_probabilities = false}).has_probabilities);
  CHECK(!read_text(model, {.needs_probabilities = false}).has_probabilities);
}

TEST_CASE("Open-PSA: other spellings of the same model") {
  const auto first_event = [](const std::string& encoding, const std::string& name) {
    Input input = Input::from_string(
        "<?xml version='1.0' encoding='" + encoding + "'?>\n<open-psa>" +
            named("define-gate", "t", named("basic-event", name)) + "</open-psa>",
        "file");
    return open_psa::read_model({&input, 1}, {.needs_probabilities = false}).netlist[0].name;
  };
  CHECK(first_event("windows-1252", "\x80") == "\u20AC");
  CHECK(first_event("utf8", "\u20AC") == "\u20AC");
  CHECK(first_event("Shift_JIS", "\x82\xA0") == "\u3042");
  CHECK_THROWS_WITH(first_event("ascii", "\x80"), doctest::Contains("file:2: the text is not in"));
  CHECK_THROWS_WITH(first_event("runes", "a"), doctest::Contains("'runes' is unknown"));

  const std::string pair = named("basic-event", "a") + named("basic-event", "b");
  const std::string parts =
      tag("factor", number("0.2")) + tag("members", pair) + tag("distribution", number("0.1"));
  CHECK(tops_of(named("define-gate", "t", tag("and", pair)) +
                tag("define-CCF-group", parts, "name='g' model='MGL'")) == "t=0.026272 ");

  std::string chain;
  for (const char* expected : {"u=0.25 ", "u=1 ", "u=0.25 ", "u=1 "}) {
    chain += named("event", "e");
    CHECK(tops_of(one_event(number("0.25")) + named("define-gate", "u", tag("iff", chain)),
                  {.tops = {"u"}}) == expected);
  }
}

TEST_CASE("Open-PSA: scopes, house events and the choice of top events") {
  const std::string inner = tag("define-component",
                                named("define-basic-event", "e", named("parameter", "p")) +
                                    named("define-gate", "g", named("event", "e")),
                                "name='c' role='private'");
  const std::string model =
      named("define-fault-tree", "A",
            inner + named("define-gate", "g",
                          tag("and", named("gate", "c.g") + named("event", "e") +
                                         named("house-event", "on")))) +
      named("define-fault-tree", "B",
            named("define-gate", "h", tag("or", named("gate", "A.g") + named("event", "off")))) +
      tag("model-data", named("define-basic-event", "e", "<label>x</label>" + number("0.5")) +
                            named("define-parameter", "p", number("0.25")) +
                            named("define-house-event", "on", "<constant value='true'/>") +
                            named("define-house-event", "off"));
  CHECK(tops_of(model) == "h=0.125 g=0.125 ");
  CHECK(tops_of(model, {.tops = {"A.c.g"}}) == "A.c.g=0.25 ");
  CHECK(tops_of(model, {.tops = {"e"}}) == "--top: the model has no gate 'e'");
}

TEST_CASE("Open-PSA: common-cause groups") {
  const auto events_of = [](const std::string& text) {
    const open_psa::Model model = read_text(text);
    std::string result;
    for (const network::NetId event : {0, 3, 6}) {
      if (event < model.chances.size())
        result += model.netlist[event].name + model.chances[event][1].to_string();
    }
    return result;
  };
  CHECK(tops_of(group_of_three("beta-factor", {"0.2"})) == "t=0.02050176 ");
  CHECK(events_of(group_of_three("MGL", {"0.2", "0.5"})) == "[a]0.08[a b]0.005[a b c]0.01");
  CHECK(events_of(group_of_three("alpha-factor", {"0.8", "0.15", "0.05"})) ==
        "[a]0.064[a b]0.012[a b c]0.012");
  CHECK(events_of(group_of_three("phi-factor", {"0.7", "0.3"})) == "[a]0.07[a b]0.03");
  check_error(group_of_three("MGL", {"0.2", "0.5", "0.5"}),
              "1: this group takes one factor for each level");
  check_error(group_of_three("phi-factor", {"0.2"}), "1: the phi factors must add up to 1");
}

TEST_CASE("Open-PSA: errors have a line and a cause") {
  const std::string good = one_event(number("0.5"));
  check_error(one_event(number("1.5")),
              "2: the probability of 'e' is 1.5, which is outside 0 to 1");
  check_error(one_event(number("0,5")), "2: '0,5' is not a number");
  check_error(one_event(""), "2: the basic event 'e' has no probability");
  check_error(one_event(tag("div", numbers({"1", "0"}))), "2: 'div' is not defined for '1, 0'");
  check_error(one_event(tag("exponential", numbers({"-1", "1"}))),
              "2: 'exponential' is not defined");
  check_error(one_event(tag("exponential", number("1"))),
              "2: 'exponential' takes 2 element(s), not 1");
  check_error(one_event(tag("extern-function", "")), "2: 'extern-function' is not supported");
  check_error(one_event("0.5"), "2: 'define-basic-event' holds the text '0.5'");
  check_error(good + named("define-gate", "e", named("event", "t")),
              "2: 'e' is defined twice, first at file:2");
  check_error(good + named("define-gate", "u", named("gate", "e")),
              "2: 'e' is a basic-event, not a gate");
  check_error(good + named("define-gate", "u", named("event", "f")),
              "2: the event 'f' is not defined");
  check_error(good + named("define-gate", "u", tag("atleast", named("event", "e"), "min='2'")),
              "2: 'min' is 2");
  check_error(good + named("define-gate", "u", named("gate", "v")) +
                  named("define-gate", "v", named("gate", "u")),
              "2: a cycle of gates: 'u' -> 'v' -> 'u'");
  check_error(good + named("define-parameter", "p", named("parameter", "p")),
              "2: a cycle of parameters");
  check_error(good + named("define-alignment", "x"), "2: 'define-alignment' is not supported");
  check_error(named("define-event-tree", "x"), "1: event trees are not analysed");
  check_error(one_event(tag("histogram", "")), "2: 'histogram' is not supported");
  check_error(good + "<xi:include href='other.xml'/>", "2: 'include' is not supported");
  check_error(good + "<model-data>\n", "3: broken XML: mismatched tag; 'model-data' of line 2");
  check_error("", "1: the model has no gates");
}

TEST_CASE("Open-PSA: no external entity is opened, and limits hold") {
  Input input = Input::from_string(
      "<!DOCTYPE opsa-mef [\n<!ENTITY x SYSTEM 'other.xml'>]><opsa-mef>&x;</opsa-mef>", "file");
  CHECK_THROWS_WITH(open_psa::read_model({&input, 1}),
                    doctest::Contains("file:2: the entity 'x' is external"));
  std::string nested;
  std::string many;
  for (int i = 0; i < 4000; ++i) {
    nested += "<not>";
    many += named("event", "e");
  }
  check_error(nested, "1: more than the limit of 1000 nested");
  check_error(
      one_event(number("0")) + named("define-gate", "u", tag("atleast", many, "min='2000'")),
      "2: the model's votes pass the limit");
}

}  // namespace bddstream::fault_tree::testing
