#include "tools/common/help.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/text.hpp"
#include "tools/common/arguments.hpp"

namespace bddstream::tools {
namespace {

constexpr std::size_t kHelpWidth = 80;
constexpr std::size_t kHelpColumn = 26;
constexpr std::string_view kExitStatuses =
    "0 done or yes, 1 no, 2 error, 3 a valid but partial result.";

/// A paragraph to be refilled, or a line that is kept as it is, which may be blank.
struct TextBlock {
  std::string text;
  bool refill;
};

std::vector<TextBlock> text_blocks(std::string_view text) {
  std::vector<TextBlock> blocks;
  for (text = trim(text); !text.empty();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const bool refill = !line.empty() && line.front() != ' ';
    if (refill && !blocks.empty() && blocks.back().refill) {
      blocks.back().text.append(" ").append(line);
    } else {
      blocks.push_back({std::string(line), refill});
    }
  }
  return blocks;
}

/// `lead`, and then the words of `text` in lines that start at column `indent`.
std::string fill(std::string lead, std::size_t indent, std::string_view text) {
  std::string lines;
  std::string line = std::move(lead);
  if (!line.empty() && line.size() >= indent) lines = std::exchange(line, "") + "\n";
  line.resize(indent, ' ');
  for (const std::string_view word : split_words(text)) {
    if (line.size() > indent && line.size() + 1 + word.size() > kHelpWidth) {
      lines += std::exchange(line, std::string(indent, ' ')) + "\n";
    }
    line.append(line.size() > indent ? " " : "").append(word);
  }
  return lines + line + "\n";
}

/// "-o, --output FILE"
std::string spelling(const Option& option) {
  std::string text;
  if (!letter(option).empty()) text.append("-").append(letter(option)).append(", ");
  text.append("--").append(long_name(option));
  if (!option.value.empty()) text.append(" ").append(option.value);
  return text;
}

std::string help_options(std::string_view title, const std::vector<Option>& options) {
  if (options.empty()) return "";
  std::string text = std::string("\n").append(title).append(":\n");
  for (const Option& option : options) {
    const std::string margin(letter(option).empty() ? 6 : 2, ' ');
    text += fill(margin + spelling(option), kHelpColumn, option.help);
  }
  return text;
}

std::vector<Option> common_options_that_bear(const Command& command) {
  std::vector<Option> options = common_options(command);
  for (const std::string_view ignored : split_words(command.ignores)) {
    std::erase_if(options, [&](const Option& option) { return long_name(option) == ignored; });
  }
  return options;
}

/// One line of text, with nothing left in it that roff would act on or beautify.
std::string roff(std::string_view text) {
  static const std::map<char, std::string_view> kEscapes = {
      {'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'`', "\\(ga"}, {'~', "\\(ti"}, {'^', "\\(ha"}};
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char& c : text) {
    const auto escape = kEscapes.find(c);
    line += escape != kEscapes.end() ? escape->second : std::string_view(&c, 1);
    if (c == '\n') line += "\\&";
  }
  return line;
}

std::string manual_options(const std::string& title, const std::vector<Option>& options) {
  if (options.empty()) return "";
  std::string text = ".SH " + title + "\n";
  for (const Option& option : options) {
    text += ".TP\n\\fB" + roff(spelling(option)) + "\\fR\n" + roff(option.help) + "\n";
  }
  return text;
}

/// What follows `compgen` to complete the option's value.
std::string value_completer(const Option& option) {
  std::string words;
  std::string value(option.value);
  std::ranges::replace(value, '|', ' ');
  for (const std::string_view word : split_words(value)) {
    if (word == to_lower(word)) words.append(words.empty() ? "" : " ").append(word);
  }
  const auto mentions = [&](const char* kind) { return value.find(kind) != std::string::npos; };
  return std::string(mentions("FILE") ? "-f " : "") + (mentions("DIR") ? "-d " : "") + "-W '" +
         words + "'";
}

}  // namespace

std::string help_text(const Command& command) {
  const std::string name(command.name);
  std::string text = fill(name + ":", name.size() + 2, command.summary) + "\n";
  std::string lead = "Usage: ";
  for (const std::string_view form : command.usage) {
    text.append(std::exchange(lead, "       ") + name + " ").append(form).append("\n");
  }
  text += "\n";
  for (const TextBlock& block : text_blocks(command.description)) {
    text += block.refill ? fill("", 0, block.text) : block.text + "\n";
  }
  text += help_options("Options", command.options);
  text += help_options("Common options", common_options_that_bear(command));
  text.append("\nExit status: ").append(kExitStatuses).append("\n\nExamples:\n");
  for (const Example& example : command.examples) {
    text.append("  ").append(example.command).append("\n").append(fill("", 6, example.effect));
  }
  return text;
}

std::string version_text(const Command& command) {
  return std::string(command.name) + " (bddstream) " BDDSTREAM_VERSION "\n";
}

std::string manual_page(const Command& command) {
  const std::string name(command.name);
  std::string page = ".TH " + name + " 1 \"\" \"bddstream " BDDSTREAM_VERSION "\"\n.nh\n.ad l\n";
  page += ".SH NAME\n" + name + " \\- " + roff(command.summary) + "\n.SH SYNOPSIS\n";
  for (const std::string_view form : command.usage) {
    page += ".B " + name + "\n" + roff(form) + "\n.br\n";
  }
  page += ".SH DESCRIPTION\n";
  for (const TextBlock& block : text_blocks(command.description)) {
    const std::string line = roff(block.text) + "\n";
    page += block.refill ? line : block.text.empty() ? ".PP\n" : ".nf\n" + line + ".fi\n";
  }
  page += manual_options("OPTIONS", command.options);
  page += manual_options("COMMON OPTIONS", common_options_that_bear(command));
  page += ".SH EXIT STATUS\n" + roff(kExitStatuses) + "\n.SH EXAMPLES\n";
  for (const Example& example : command.examples) {
    page += ".TP\n\\fB" + roff(example.command) + "\\fR\n" + roff(example.effect) + "\n";
  }
  return page + ".SH SEE ALSO\n.BR bddstream (5)\n";
}

std::string completion_script(const Command& command) {
  const std::string name(command.name);
  std::string cases;
  std::string flags;
  for (const Option& option : all_options(command)) {
    const std::string flag = std::string("--").append(long_name(option));
    flags += flag + " ";
    if (option.value.empty()) continue;
    cases += "    " + flag;
    if (!letter(option).empty()) cases.append(" | -").append(letter(option));
    cases += ") how=(" + value_completer(option) + ") ;;\n";
  }
  std::string script = "# shellcheck shell=bash\n_" + name + "() {\n";
  script += "  local how=(-f -W '" + std::string(command.keywords) + "')\n";
  script += "  [[ $2 == -* ]] && how=(-W '" + flags + "')\n";
  script += "  case $3 in\n" + cases + "  esac\n";
  script += "  mapfile -t COMPREPLY < <(compgen \"${how[@]}\" -- \"$2\")\n}\n";
  return script + "complete -o filenames -F _" + name + " " + name + "\n";
}

}  // namespace bddstream::tools
