#include "libproblem/make_build/sources.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <system_error>
#include <utility>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/stored_network.hpp"

namespace bddstream::make_build {
namespace {

/// The rows of an index file, by position.
std::map<std::uint64_t, Source> read_index(const std::string& folder, const char* file) {
  Input input = Input::open(folder + '/' + file);
  LineReader lines(input);
  std::map<std::uint64_t, Source> rows;
  while (const auto line = lines.next()) {
    if (trim(*line).empty()) continue;
    const std::size_t first = line->find('\t');
    const std::size_t last = line->rfind('\t');
    const auto position = parse_unsigned(line->substr(0, first));
    if (first == last || !position || rows.contains(*position)) {
      throw lines.error("expected a new position, a name and a file, with tabs between them");
    }
    rows[*position] = {folder + '/' + std::string(line->substr(last + 1)),
                       std::string(line->substr(first + 1, last - first - 1)), ""};
  }
  return rows;
}

std::string stem_of(const std::string& path) {
  if (path == "-" || path.starts_with("/dev/")) return "f";
  const std::string file = path.substr(path.rfind('/') + 1);
  return file.substr(0, file.find('.', 1));
}

}  // namespace

std::vector<Source> sources_at(const std::string& path) {
  std::error_code absent;
  if (!std::filesystem::is_directory(path, absent)) return {{path, stem_of(path), ""}};
  std::map<std::uint64_t, Source> dont_cares;
  if (std::filesystem::exists(path + '/' + layout::kDontCares, absent)) {
    dont_cares = read_index(path, layout::kDontCares);
  }
  std::vector<Source> sources;
  for (const auto& [position, output] : read_index(path, layout::kOutputs)) {
    sources.push_back({output.path, output.name, dont_cares[position].path});
  }
  if (sources.empty()) throw Error(path + ": the build has no outputs");
  return sources;
}

std::map<Level, std::uint64_t> source_numbers_at(const std::string& path, const Header& header) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path place = fs::canonical(path, error);
  const fs::path folder =
      fs::is_directory(place, error) ? place : place.parent_path().parent_path();
  if (error || !fs::is_regular_file(folder / layout::kNetwork, error)) return {};
  try {
    Input input = Input::open(folder / layout::kNetwork);
    Header built = read_stored_header(input);
    if (std::ranges::includes(header.names, built.names)) return std::move(built.numbers);
  } catch (const Error&) {
    // Anyone may have a file of that name, and the streams are good without it.
  }
  return {};
}

}  // namespace bddstream::make_build
