#include "libproblem/reach/checkpoint_index.hpp"

#include <array>
#include <cstdio>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"

namespace bddstream::reach {
namespace {

constexpr std::string_view kIndexTitle = "bddreach checkpoint ";
constexpr std::string_view kIndexVersion = "2";

/// A line is checked before the next is read, so that an error names the line that is wrong.
class IndexReader {
 public:
  explicit IndexReader(Input& input) : lines_(input) { advance(); }

  CheckpointIndex run() {
    const bool has_version = line_.starts_with(kIndexTitle);
    if (has_version) read_version();
    CheckpointIndex index;
    index.circuit = value_of("circuit");
    advance();
    const auto step = parse_unsigned(value_of("safe-before"));
    if (!step) throw damaged("expected a number of steps");
    index.first_open_step = *step;
    advance();
    if (has_version) read_checksums(index);
    if (!line_.empty()) throw damaged("expected the end of the file");
    return index;
  }

 private:
  void read_version() {
    const std::string version = line_.substr(kIndexTitle.size());
    if (version != kIndexVersion) {
      throw lines_.error("this release cannot read a checkpoint of version " + quote(version));
    }
    advance();
  }

  void read_checksums(CheckpointIndex& index) {
    auto& checksums = index.checksums.emplace();
    for (; line_.starts_with("file "); advance()) {
      const std::vector<std::string_view> words = split_words(value_of("file"));
      if (words.size() < 2) throw damaged("expected a file and its checksum");
      checksums[std::string(words[0])] = {words.begin() + 1, words.end()};
    }
    if (value_of("checksum") != before_line_.text()) throw damaged("the checksum is wrong");
    advance();
  }

  /// The rest of the current line, which must begin with `key`.
  [[nodiscard]] std::string_view value_of(std::string_view key) const {
    std::string_view rest = line_;
    if (take_word(rest) != key) throw damaged("expected " + quote(key));
    return trim(rest);
  }

  void advance() {
    if (!line_.empty()) before_line_.add(line_ + '\n');
    line_ = lines_.next().value_or("");
  }

  [[nodiscard]] Error damaged(const std::string& cause) const {
    return lines_.error(cause + "; the checkpoint is damaged, so remove its folder");
  }

  LineReader lines_;
  std::string line_;
  Checksum before_line_;
};

}  // namespace

std::string Checksum::text() const {
  std::array<char, 9> digits{};
  std::snprintf(digits.data(), digits.size(), "%08x", static_cast<unsigned>(crc_.checksum()));
  return digits.data();
}

CheckpointIndex read_checkpoint_index(Input& input) {
  return IndexReader(input).run();
}

std::string format_checkpoint_index(const CheckpointIndex& index) {
  std::string text = std::string(kIndexTitle) + std::string(kIndexVersion) + "\ncircuit " +
                     index.circuit + "\nsafe-before " + std::to_string(index.first_open_step) +
                     '\n';
  for (const auto& [file, checksums] : index.checksums.value()) {
    text += "file " + file;
    for (const std::string& checksum : checksums) text += ' ' + checksum;
    text += '\n';
  }
  Checksum checksum;
  checksum.add(text);
  return text + "checksum " + checksum.text() + '\n';
}

}  // namespace bddstream::reach
