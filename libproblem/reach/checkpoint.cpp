#include "libproblem/reach/checkpoint.hpp"

#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/fingerprint.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/reach/state_stream.hpp"

namespace bddstream::reach {
namespace {

const std::string kIndexFile = "checkpoint.txt";
const std::string kFrontierEnding = "-frontier.bdd";
const std::string kDepthComment = "# Steps searched: ";

std::optional<Reader> open_if_there(const std::string& path) {
  if (!std::filesystem::exists(path)) return std::nullopt;
  return Reader(Input::open(path));
}

std::uint64_t depth_in(const Reader& reader) {
  for (const std::string_view comment : reader.header().comments) {
    if (!comment.starts_with(kDepthComment)) continue;
    if (const auto depth = parse_unsigned(comment.substr(kDepthComment.size()))) return *depth;
  }
  throw Error(reader.name() + ": it does not say how many steps were searched; remove it");
}

}  // namespace

Checkpoint::Checkpoint(std::string folder, const NamedMachine& named, const WriterOptions& writing)
    : folder_(std::move(folder)),
      named_(named),
      fingerprint_(fingerprint(named.machine)),
      writing_(writing) {
  writing_.size_limit = UINT64_MAX;
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw Error(folder_ + ": cannot make the folder: " + error.message());
  if (std::filesystem::exists(path_of(kIndexFile))) {
    read_index();
  } else if (std::filesystem::exists(path_of("reached.bdd"))) {
    throw Error(folder_ + ": it has a reached.bdd, but is no checkpoint; name another folder");
  } else {
    write_index();
  }
}

void Checkpoint::read_index() {
  Input input = Input::open(path_of(kIndexFile));
  const std::optional<std::uint64_t> step = read_first_open_step(input, fingerprint_);
  if (!step) {
    throw Error(folder_ +
                ": this checkpoint is of another circuit; remove it, or name another folder");
  }
  first_open_step_ = *step;
}

void Checkpoint::write_index() const {
  Output output = Output::create(path_of(kIndexFile));
  output.write("circuit " + fingerprint_ + "\nsafe-before " + std::to_string(first_open_step_) +
               '\n');
  output.commit();
}

void Checkpoint::raise_first_open_step(std::uint64_t step) {
  if (step <= first_open_step_) return;
  first_open_step_ = step;
  write_index();
}

void Checkpoint::save(const std::string& name, const StateSpace& space,
                      const Explored& explored) const {
  const Phase phase("saving");
  save_set(name + ".bdd", space, explored.states, explored.depth);
  save_set(name + kFrontierEnding, space, explored.frontier, explored.depth);
}

void Checkpoint::save_set(const std::string& file, const StateSpace& space, const Function& states,
                          std::uint64_t depth) const {
  StateStream stream(space, named_.variable_names, states);
  stream.header.comments.push_back(kDepthComment + std::to_string(depth));
  Output output = Output::create(path_of(file));
  const Progress written = write_stream(output, stream.header, writing_,
                                        [&](Writer& writer) { return stream.drive(writer); });
  if (written.stopped != StopReason::none) throw Stopped(written.stopped);
  output.commit();
}

// A process that was killed between the two files has left the frontier of an earlier step. All the
// states together are a frontier too, if a slower one.
std::optional<Explored> Checkpoint::load(const std::string& name, StateSpace& space) const {
  std::optional<Reader> reader = open_if_there(path_of(name + ".bdd"));
  if (!reader) return std::nullopt;
  const std::uint64_t depth = depth_in(*reader);
  const Function states = read_states(space, *reader);
  reader = open_if_there(path_of(name + kFrontierEnding));
  const bool has_frontier = reader && depth_in(*reader) == depth;
  return Explored{states, has_frontier ? read_states(space, *reader) : states, depth};
}

std::optional<std::uint64_t> read_first_open_step(Input& index, std::string_view circuit) {
  LineReader lines(index);
  const auto value_of = [&](const std::string& key) {
    std::string_view line = lines.next().value_or("");
    if (take_word(line) != key) throw lines.error("expected " + quote(key));
    return trim(line);
  };
  if (value_of("circuit") != circuit) return std::nullopt;
  const auto step = parse_unsigned(value_of("safe-before"));
  if (!step) throw lines.error("expected a number of steps");
  return step;
}

std::string fingerprint(const Machine& machine) {
  const network::Network& network = machine.network;
  std::string text = std::to_string(network.variables);
  const auto add = [&](Signal signal) { text += ' ' + std::to_string(signal.code()); };
  for (const Signal root : network.roots) add(root);
  for (const auto& [state, next, reset] : network.latches) {
    text += !reset ? 'x' : *reset ? 'h' : 'l';
    add(Signal(state));
    add(next);
  }
  for (const network::Gate& gate : network.gates) {
    text += gate.op == network::Op::parity ? '^' : '?';
    for (const Signal fanin : gate.fanins()) add(fanin);
  }
  return detail::fingerprint(text);
}

}  // namespace bddstream::reach
