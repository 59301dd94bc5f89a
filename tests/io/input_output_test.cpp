#include <doctest/doctest.h>
#include <sys/stat.h>

#include <thread>

#include "bddstream/detail/output_batch.hpp"
#include "bddstream/input.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/output.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/temp_file.hpp"
#include "tests/io/scratch.hpp"

namespace bddstream::test {
namespace {

void save(const std::string& path, std::string_view bytes) {
  Output output = Output::create(path);
  output.write(bytes);
  output.commit();
}

std::string unpack(const std::string& bytes) {
  return Input::from_string(bytes).read_all(SIZE_MAX);
}

std::string pack(const std::string& ending, std::string_view text) {
  const Scratch scratch;
  save(scratch.path("f" + ending), text);
  return scratch.bytes("f" + ending);
}

std::string bracketed_lines(const std::string& text) {
  Input input = Input::from_string(text);
  LineReader reader(input);
  std::string lines;
  while (const auto line = reader.next()) lines.append("[").append(*line).append("]");
  return lines;
}

const std::string kCompressedEndings[] = {".gz", ".zst"};

TEST_CASE("compressed data is recognised by content, whatever its size") {
  for (const std::string& ending : kCompressedEndings) {
    for (const std::size_t size : {0, 1, 4096, 32768, 300'001}) {
      const std::string text = random_text(size);
      const std::string packed = pack(ending, text);
      CHECK(packed != text);
      CHECK((unpack(packed) == text));
      CHECK((unpack(packed + packed) == text + text));
    }
  }
}

TEST_CASE("compressed data that is cut anywhere, or has junk after it, is an error") {
  for (const std::string& ending : kCompressedEndings) {
    const std::string packed = pack(ending, random_text(300));
    for (std::size_t size = 4; size < packed.size(); ++size) {
      CAPTURE(size);
      CHECK_THROWS_AS(unpack(packed.substr(0, size)), Error);
      CHECK_THROWS_AS(unpack(packed + packed.substr(0, size - 3)), Error);
    }
    CHECK_THROWS_AS(unpack(packed + "junk after it"), Error);
  }
}

TEST_CASE("a changed byte fails gzip's checksum") {
  std::string packed = pack(".gz", random_text(300));
  packed[packed.size() - 6] ^= 1;
  CHECK_THROWS_WITH(unpack(packed), "string: the gzip data is corrupt: incorrect data check");
}

TEST_CASE("flushed bytes arrive through a fifo before the writer is done") {
  for (const std::string name : {"plain", "f.gz", "f.zst"}) {
    const Scratch scratch;
    REQUIRE(mkfifo(scratch.path(name).c_str(), S_IRWXU) == 0);
    Input input = Input::open(scratch.path(name));
    Output output = Output::create(scratch.path(name));
    input.on_wait([] { throw Error("waited"); });
    for (const std::string word : {"a", "second"}) {
      output.write(word);
      output.flush();
      std::string got(100, ' ');
      got.resize(input.read(got));
      CHECK(got == word);
    }
    output.commit();
    CHECK(input.read_all(0).empty());
  }
}

TEST_CASE("a fifo without a writer is waited for, until a stop is requested") {
  const Scratch scratch;
  REQUIRE(mkfifo(scratch.path("fifo").c_str(), S_IRWXU) == 0);
  Input input = Input::open(scratch.path("fifo"));
  input.on_wait([] { request_stop(StopReason::timeout); });
  CHECK_THROWS_AS(input.peek(1), Stopped);
  request_stop(StopReason::none);

  input.on_wait({});
  const std::string text = random_text(1'000'000);
  const std::jthread writer([&] { save(scratch.path("fifo"), text); });
  CHECK(input.peek(5000) == text.substr(0, 5000));
  CHECK((input.read_all(text.size()) == text));
}

TEST_CASE("a file changes only at commit, and keeps its mode and the links to it") {
  const Scratch scratch;
  save(scratch.path("file"), "old");
  chmod(scratch.path("file").c_str(), S_IRUSR | S_IWUSR);
  std::filesystem::create_symlink("file", scratch.path("link"));
  Output::create(scratch.path("abandoned")).write(random_text(100'000));

  Output output = Output::create(scratch.path("link"));
  output.write("new");
  output.flush();
  CHECK(scratch.bytes("file") == "old");
  output.commit();
  CHECK(scratch.bytes("file") == "new");
  CHECK(scratch.file_count() == 2);
  CHECK(std::filesystem::status(scratch.path("file")).permissions() ==
        std::filesystem::perms(S_IRUSR | S_IWUSR));
}

TEST_CASE("failures name the file and the cause") {
  CHECK_THROWS_WITH(save("/dev/full", "x"), "/dev/full: cannot write: No space left on device");
  CHECK_THROWS_WITH(Output::create("/no/such"),
                    "/no/such: cannot create: No such file or directory");
  CHECK_THROWS_WITH(Input::open("/"), "/: cannot read: Is a directory");
  CHECK_THROWS_WITH(Input::from_string("abc").read_all(2), "string: larger than the limit of 2");
}

TEST_CASE("lines are read as people save them") {
  CHECK(bracketed_lines("").empty());
  CHECK(bracketed_lines("a\n\nb\n") == "[a][][b]");
  CHECK(bracketed_lines("a\r\n\r\nb\r\n") == "[a][][b]");
  CHECK(bracketed_lines("a\r\rb") == "[a][][b]");
  CHECK(bracketed_lines("\xef\xbb\xbfx\ny") == "[x][y]");
  CHECK_THROWS_WITH(bracketed_lines("\xff\xfex"), "string:1: the file is UTF-16; save it as UTF-8");

  const std::string ends_a_block = random_text(32767);
  CHECK((bracketed_lines(ends_a_block + "\r\nb") == "[" + ends_a_block + "][b]"));
}

TEST_CASE("a temporary file has no name, and zeros where nothing was written") {
  const Scratch scratch;
  set_temp_directory(scratch.path(""));
  TempFile file;
  set_temp_directory("");
  CHECK(scratch.file_count() == 0);

  constexpr std::uint64_t kFar = std::uint64_t{5} << 30;
  file.write_at(kFar, std::string_view("ab"));
  std::string got(4, ' ');
  file.read_at(kFar - 1, got);
  CHECK(got == std::string("\0ab\0", 4));
  CHECK(file.size() == kFar + 2);
  file.clear();
  CHECK(file.size() == 0);
}

TEST_CASE("zeros may follow gzip data, and any skippable frame may precede zstd data") {
  const Scratch scratch;
  save(scratch.path("f.gz"), "text");
  save(scratch.path("f.zst"), "text");
  for (const std::size_t zeros : {1, 512, 100'000}) {
    const std::string padded = scratch.bytes("f.gz") + std::string(zeros, '\0');
    CHECK(unpack(padded) == "text");
    CHECK_THROWS_AS(unpack(padded + scratch.bytes("f.gz")), Error);
  }
  for (char first = 0x50; first < 0x60; ++first) {
    const std::string frame = first + std::string("\x2a\x4d\x18\2\0\0\0..", 9);
    CHECK(unpack((frame + scratch.bytes("f.zst")).append(frame)) == "text");
  }
}

TEST_CASE("the files of a batch take their names together, or when it ends early") {
  const Scratch scratch;
  {
    detail::OutputBatch batch;
    save(scratch.path("first"), "1");
    CHECK(scratch.bytes("first").empty());
    batch.publish();
    CHECK(scratch.bytes("first") == "1");
    for (int file = 0; file < 300; ++file) save(scratch.path(std::to_string(file)), "2");
  }
  CHECK(scratch.file_count() == 301);
  CHECK(scratch.bytes("299") == "2");
}

}  // namespace
}  // namespace bddstream::test
