#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>

#include "bddstream/text.hpp"
#include "tests/stream/support.hpp"
#include "tests/support/rounds.hpp"

namespace bddstream::testing {
namespace {

const WriterOptions kAsText = with_table(0);
const WriterOptions kAsBinary = with_table(0, true);

model::Table noise_table(int vars, std::mt19937& random) {
  return model::table_of(vars, [&](std::uint64_t) { return random() % 2 == 0; });
}

/// A stream's canonical form or its refusal, which the portable codecs must give too.
std::string outcome_of(const std::string& stream, const WriterOptions& form = kAsText) {
  const auto outcome = [&] {
    const std::string refusal = refusal_of(stream);
    return refusal == "accepted" ? relayed(stream, form) : refusal;
  };
  std::string with_vectors = outcome();
  setenv("BDDSTREAM_PORTABLE", "1", 1);
  const std::string portable = outcome();
  unsetenv("BDDSTREAM_PORTABLE");
  CHECK(with_vectors == portable);
  return with_vectors;
}

std::string with_ids(const std::string& stream,
                     const std::function<std::uint64_t(std::uint64_t)>& renumber) {
  std::string changed;
  for (auto at = stream.begin(); at != stream.end();) {
    const auto end = std::find_if_not(at, stream.end(), is_digit);
    changed += end == at ? std::string(1, *at)
                         : std::to_string(renumber(std::stoull(std::string(at, end))));
    at = std::max(end, at + 1);
  }
  return changed;
}

TEST_CASE("text to binary and back is lossless, at half the size or less") {
  std::mt19937 random(11);
  const model::Table noise = noise_table(16, random);
  for (const std::uint64_t max_id : {0, 1, 7, 100, 1023, 100'000}) {
    const std::string text = write_table(noise, with_table(max_id));
    const std::string binary = write_table(noise, with_table(max_id, true));
    CHECK(outcome_of(text, kAsBinary) == binary);
    CHECK(outcome_of(binary) == text);
    CHECK(outcome_of(text) == text);
    CHECK(binary.size() <= text.size() / 2);
  }
}

TEST_CASE("IDs of every length, however scattered") {
  std::mt19937 random(12);
  const model::Table noise = noise_table(11, random);
  for (const std::uint64_t factor : {7, 101, 9973, 99'991, 160'001, 200'003, 999'983, 9'999'991}) {
    const std::string text = with_ids(write_table(noise, with_table(100)),
                                      [&](std::uint64_t id) { return id * factor; });
    CHECK(outcome_of(text) == text);
    CHECK(model::read_table(text, 11) == noise);
    CHECK(outcome_of(outcome_of(text, kAsBinary)) == text);
  }
}

TEST_CASE("new IDs that come out of sequence keep their numbers in the binary form") {
  std::mt19937 random(19);
  const std::string text = write_table(noise_table(11, random), with_table(1000));
  const std::string swapped =
      with_ids(text, [](std::uint64_t id) { return id < 2 || id == 1000 ? id : id ^ 1; });
  CHECK(outcome_of(outcome_of(swapped, kAsBinary)) == swapped);
}

TEST_CASE("runs start at 32 brackets, wherever the batches end") {
  for (const int level : {31, 32, 33, 34, 47, 100, 2047, 2048, 2049, 2304, 5000}) {
    const auto run = [](char bracket, int length) {
      return length < 32 ? std::string(length, bracket)
                         : bracket + ("=" + std::to_string(length) + ")");
    };
    const std::string text = "2\n(0~" + run('(', level) + "0~0):1" + run(')', level) + ":2.\n";
    const std::string spelt =
        "2\n(0~" + std::string(level, '(') + "0~0):1" + std::string(level, ')') + ":2.";
    CHECK(outcome_of(spelt) == text);
    CHECK(outcome_of(text) == text);
    CHECK(relayed(relayed(text, kAsBinary), kAsText) == text);
  }
}

TEST_CASE("white space may stand between any tokens") {
  std::mt19937 random(13);
  const std::string text = write_table(noise_table(10, random), with_table(40));
  for (const unsigned rarity : {1, 5, 100}) {
    std::string spaced = "\xef\xbb\xbf\r\n";
    for (const char c : text) {
      const bool inside_number = is_digit(c) && is_digit(spaced.back());
      if (!inside_number && random() % rarity == 0) spaced += " \t\r\n"[random() % 4];
      spaced += c;
    }
    CHECK(outcome_of(spaced) == text);
  }
  CHECK(outcome_of("1 (0~0)" + std::string(200'000, ' ') + ":1.") == "1\n(0~0):1.\n");
}

TEST_CASE("the vector scanner, the portable one and the careful decoder agree on damaged text") {
  constexpr std::string_view kAlphabet = "()~:019 =.?x\xb0";
  std::mt19937 random(14);
  const std::string text = write_table(noise_table(9, random), with_table(25));
  for (int round = 0; round < rounds(1500); ++round) {
    std::string damaged = text;
    damaged.replace(3 + random() % (text.size() - 3), random() % 2, 1,
                    kAlphabet[random() % kAlphabet.size()]);
    // Line ends between all tokens keep both scanners out.
    std::string spaced;
    for (const char c : damaged)
      spaced +=
          std::string(is_digit(c) && !spaced.empty() && is_digit(spaced.back()) ? 0 : 1, '\n') + c;
    const std::string outcome = outcome_of(damaged);
    if (damaged.find('=') != std::string::npos) continue;
    const std::string careful = outcome_of(spaced);
    REQUIRE(outcome.substr(outcome.rfind(": ") + 1) == careful.substr(careful.rfind(": ") + 1));
  }
}

TEST_CASE("any flipped bit or cut in a binary stream is refused") {
  std::mt19937 random(15);
  Header header;
  header.names[1] = "a";
  const std::string binary = write_table(noise_table(8, random), with_table(20, true), header);
  REQUIRE(refusal_of(binary) == "accepted");
  for (std::size_t at = 0; at < binary.size(); ++at) {
    REQUIRE(refusal_of(binary.substr(0, at)) != "accepted");
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = binary;
      damaged[at] ^= 1 << bit;
      REQUIRE(refusal_of(damaged) != "accepted");
    }
  }
  CHECK(refusal_of(binary + '\n') != "accepted");

  const std::string blocks = write_table(noise_table(13, random), with_table(50, true));
  for (int round = 0; round < rounds(300); ++round) {
    std::string damaged = blocks;
    damaged[random() % blocks.size()] ^= 1 << random() % 8;
    REQUIRE(outcome_of(damaged).find("byte") != std::string::npos);
  }
}

TEST_CASE("a cut stream is refused, or read as a true prefix") {
  std::mt19937 random(16);
  const model::Table noise = noise_table(8, random);
  for (const bool binary : {false, true}) {
    const std::string whole = write_table(noise, with_table(30, binary));
    for (std::size_t size = 1; size + 1 < whole.size(); ++size) {
      const std::string cut = whole.substr(0, size);
      REQUIRE(refusal_of(cut).find("cut short") != std::string::npos);
      const model::Table values = model::read_table(cut, 8, {.accept_cut = true});
      REQUIRE(noise.starts_with(values.substr(0, values.find('?'))));
    }
  }
}

TEST_CASE("a size limit gives a valid prefix that fits, and the share that it covers") {
  std::mt19937 random(17);
  const model::Table noise = noise_table(8, random);
  for (const bool binary : {false, true}) {
    WriterOptions options = with_table(30, binary);
    const std::string whole = write_table(noise, options);
    for (options.size_limit = 19; options.size_limit < whole.size(); ++options.size_limit) {
      const std::string partial = write_table(noise, options);
      REQUIRE(partial.size() <= options.size_limit);
      REQUIRE(partial.size() + (binary ? 5 : 4) >= options.size_limit);
      REQUIRE(relayed(whole, options) == partial);
      Reader reader(Input::from_string(partial));
      const model::Table values = model::read_table(reader, 8);
      const model::Table settled = values.substr(0, values.find('?'));
      REQUIRE(noise.starts_with(settled));
      REQUIRE(reader.covered() * 256 == settled.size());
    }
    CHECK(write_table(noise, options) == whole);
  }
}

TEST_CASE("a header comes back as it was written, in both forms") {
  Header header;
  header.vars = 40;
  header.levels = {2, 3, 4, 9, 11, 12};
  header.names = {{2, "1GAT(0)"}, {3, " a\nb\\x41 "}, {9, "\xc3\xa9t\xc3\xa9 # \\"}};
  for (Level level = 1; level < 40; level += 1 + level / 30) header.numbers[level] = 100 - level;
  header.slice = Slice{2, 7, "f00d"};
  header.comments = {"# made for a test"};
  for (const bool binary : {false, true}) {
    const std::string stream = write_table("01", with_table(1, binary), header);
    CHECK(Reader(Input::from_string(stream)).header() == header);
    CHECK(relayed(stream, with_table(1, binary)) == stream);
    CHECK(!Reader(Input::from_string(relayed(stream, kAsText, true))).header().slice);
  }
}

TEST_CASE("a node whose child was replaced is refused when it is used") {
  const std::string stream = "3 (((0(0~0):1):2(0~0):1)2).";
  CHECK_THROWS_WITH(copy_of(stream, {}), doctest::Contains("was given away"));
  Logic identity(1);
  identity.set_result(Logic::operand(0));
  CHECK_THROWS_AS(apply_to({stream}, identity, {}, {.serials = 3}), Error);
}

}  // namespace
}  // namespace bddstream::testing
