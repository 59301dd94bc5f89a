#include "tools/common/arguments.hpp"

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

namespace bddstream::tools {
namespace {

namespace po = boost::program_options;

constexpr Option kCommonOptions[] = {
    {"output,o", "FILE",
     "write to FILE, which appears only when complete; it is compressed if its name ends in .gz or "
     ".zst"},
    {"table,t", "N",
     "how many nodes an output stream can refer back to (its MaxID); N+ lets that grow"},
    {"memory,m", "SIZE",
     "hard cap on resident memory, such as 64M or 2G; it also sets the default of --table"},
    {"binary,b", "", "write streams in the binary form"},
    {"limit", "SIZE", "stop at this much output, with a valid partial result"},
    {"timeout", "SECONDS", "stop after this time, with a valid partial result"},
    {"partial", "", "read an input stream that was cut off as a partial stream"},
    {"jobs,j", "N", "use up to N threads or jobs; 0 means one for each processor"},
    {"tmpdir", "DIR",
     "where temporary files go (default: TMPDIR or /tmp; if that is a tmpfs, /var/tmp)"},
    {"disk", "SIZE",
     "stop when temporary files reach SIZE (default: just before the disk is full)"},
    {"quiet,q", "", "print errors only"},
    {"verbose,v", "", "add a summary on standard error"},
    {"progress", "", "show progress even if standard error is not a terminal"},
    {"help,h", "", "show this help"},
    {"version", "", "show the version"},
};

po::options_description describe_options(const Command& command) {
  std::vector<Option> options = all_options(command);
  options.push_back({kManualOption, "", ""});
  options.push_back({kCompletionOption, "", ""});
  po::options_description description;
  for (const Option& option : options) {
    const bool is_switch = option.value.empty();
    description.add_options()(std::string(option.names).c_str(), new po::untyped_value(is_switch));
  }
  return description;
}

}  // namespace

std::string_view long_name(const Option& option) {
  return option.names.substr(0, option.names.find(','));
}

std::string_view letter(const Option& option) {
  return option.names.substr(std::min(long_name(option).size() + 1, option.names.size()));
}

bool replaces(const Command& command, std::string_view name) {
  return std::ranges::count(command.options, name, long_name) > 0;
}

std::vector<Option> common_options(const Command& command) {
  std::vector<Option> kept;
  for (const Option& common : kCommonOptions) {
    if (!replaces(command, long_name(common))) kept.push_back(common);
  }
  return kept;
}

std::vector<Option> all_options(const Command& command) {
  std::vector<Option> options = common_options(command);
  options.insert(options.begin(), command.options.begin(), command.options.end());
  return options;
}

Arguments parse_arguments(const std::vector<std::string>& words, const Command& command) {
  // An abbreviation that works today would stop working when an option is added.
  constexpr int kStyle =
      po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  const po::options_description description = describe_options(command);
  Arguments arguments;
  try {
    po::parsed_options parsed =
        po::command_line_parser(words).options(description).style(kStyle).run();
    for (po::option& found : parsed.options) {
      auto& values =
          found.position_key >= 0 ? arguments.operands : arguments.options[found.string_key];
      values.push_back(found.value.empty() ? "" : std::move(found.value.front()));
    }
  } catch (const po::unknown_option& unknown) {
    throw UsageError("unknown option " + quote(unknown.get_option_name()));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
  return arguments;
}

}  // namespace bddstream::tools
