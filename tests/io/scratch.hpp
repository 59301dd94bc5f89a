#pragma once

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

namespace bddstream::test {

/// A folder that is removed with its contents.
class Scratch {
 public:
  Scratch() : folder_(std::filesystem::temp_directory_path() / "bddstream-test-XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) std::abort();
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }

  [[nodiscard]] std::string bytes(const std::string& name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  [[nodiscard]] std::ptrdiff_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

 private:
  std::string folder_;
};

inline std::string random_text(std::size_t size) {
  std::mt19937 random(size);
  std::string text(size, ' ');
  std::generate(text.begin(), text.end(), [&] { return "()~:0123456789"[random() % 14]; });
  return text;
}

}  // namespace bddstream::test
