#include "libproblem/reach/checkpoint.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/detail/fingerprint.hpp"
#include "bddstream/text.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/reach/state_stream.hpp"

namespace bddstream::reach {
namespace {

const std::string kIndexFile = "checkpoint.txt";
const std::string kFrontierEnding = "-frontier.bdd";
const std::string kDepthComment = "# Steps searched: ";

std::string checksum_of_file(const std::string& path) {
  Input input = Input::open(path);
  Checksum checksum;
  std::vector<char> buffer(std::size_t{1} << 16);
  while (const std::size_t size = input.read(buffer)) checksum.add({buffer.data(), size});
  return checksum.text();
}

bool is_set_file(const std::string& file) {
  return file.ends_with(".bdd") && split_words(file).size() == 1 &&
         (file.starts_with("reached") || file.starts_with("forward-") ||
          file.starts_with("backward-"));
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
    : folder_(std::move(folder)), named_(named), writing_(writing) {
  index_.circuit = fingerprint(named.machine);
  index_.checksums.emplace();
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
  CheckpointIndex stored = read_checkpoint_index(input);
  if (stored.circuit != index_.circuit) {
    throw Error(folder_ +
                ": this checkpoint is of another circuit, or of other start values; remove it, or "
                "name another folder");
  }
  index_ = std::move(stored);
  if (index_.checksums) return;

  // Version 1 has no checksums, so its sets are taken as they are now.
  auto& checksums = index_.checksums.emplace();
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    const std::string file = entry.path().filename();
    if (is_set_file(file)) checksums[file] = {checksum_of_file(entry.path())};
  }
}

void Checkpoint::write_index() const {
  Output output = Output::create(path_of(kIndexFile));
  output.write(format_checkpoint_index(index_));
  output.commit();
}

void Checkpoint::raise_first_open_step(std::uint64_t step) {
  if (step <= index_.first_open_step) return;
  index_.first_open_step = step;
  write_index();
}

void Checkpoint::save(const std::string& name, const StateSpace& space, const Explored& explored) {
  const Phase phase("saving");
  const std::array files{name + ".bdd", name + kFrontierEnding};
  std::array outputs{write_set(files[0], space, explored.states, explored.depth),
                     write_set(files[1], space, explored.frontier, explored.depth)};
  write_index();
  for (const int i : {0, 1}) {
    outputs[i].commit();
    on_disk_[files[i]] = index_.checksums.value()[files[i]].front();
  }
}

/// Notes the new checksum in the index, and returns the file uncommitted.
Output Checkpoint::write_set(const std::string& file, const StateSpace& space,
                             const Function& states, std::uint64_t depth) {
  StateStream stream(space, named_.variable_names, states);
  stream.header.comments.push_back(kDepthComment + std::to_string(depth));
  Output output = Output::create(path_of(file));
  Checksum checksum;
  const auto pass_on = [&](std::string_view bytes) {
    checksum.add(bytes);
    output.write(bytes);
  };
  Output summed = Output::to_function(pass_on, output.name());
  const Progress written = write_stream(summed, stream.header, writing_,
                                        [&](Writer& writer) { return stream.drive(writer); });
  if (written.stopped != StopReason::none) throw Stopped(written.stopped);
  summed.commit();

  std::vector<std::string>& allowed = index_.checksums.value()[file];
  if (on_disk_.contains(file)) allowed = {on_disk_[file]};
  allowed.insert(allowed.begin(), checksum.text());
  return output;
}

std::optional<Reader> Checkpoint::open_set(const std::string& file) {
  const std::string path = path_of(file);
  if (!std::filesystem::exists(path)) return std::nullopt;
  const std::string checksum = checksum_of_file(path);
  const auto& checksums = index_.checksums.value();
  const auto listed = checksums.find(file);
  if (listed == checksums.end() || std::ranges::count(listed->second, checksum) == 0) {
    throw Error(path + ": the checksum is wrong, so the file is damaged; remove it");
  }
  on_disk_[file] = checksum;
  return Reader(Input::open(path));
}

// A process that was killed between the two files has left the frontier of an earlier step. The
// whole set then serves as the frontier, which is correct but slower.
std::optional<Explored> Checkpoint::load(const std::string& name, StateSpace& space) {
  std::optional<Reader> reader = open_set(name + ".bdd");
  if (!reader) return std::nullopt;
  const std::uint64_t depth = depth_in(*reader);
  const Function states = read_states(space, *reader);
  reader = open_set(name + kFrontierEnding);
  const bool has_frontier = reader && depth_in(*reader) == depth;
  return Explored{states, has_frontier ? read_states(space, *reader) : states, depth};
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
  for (const network::Cube& step : machine.start.sequence) {
    text += ';';
    for (const auto [input, value] : step) add(Signal(input, !value));
  }
  return detail::fingerprint(text);
}

}  // namespace bddstream::reach
