#include "cli/help.hpp"

#include <fmt/core.h>

#include "cli/command_lookup.hpp"

namespace stereofuse::cli {
namespace {

constexpr std::size_t page_width = 80;

/// `term`, then `text` wrapped in a column that starts at `indent`.
std::string entry(const std::string& term, std::string_view text, std::size_t indent) {
  std::string page;
  std::string line = "  " + term;
  if (line.size() + 2 > indent) {
    page = line + '\n';
    line.clear();
  }
  line.resize(indent - 1, ' ');
  for (const std::string_view word : split(text, ' ')) {
    if (line.size() >= indent && line.size() + 1 + word.size() > page_width) {
      page += line + '\n';
      line.assign(indent - 1, ' ');
    }
    line.append(" ").append(word);
  }
  return page + line + '\n';
}

std::string examples_and_list(std::span<const CommandEntry> listed) {
  std::string examples;
  std::string list;
  for (const CommandEntry& command : listed) {
    examples += fmt::format("  {}\n", split(command.examples, '\n').front());
    list += entry(std::string(command.name), command.purpose, 15);
  }
  return fmt::format("Examples:\n{}\nCommands:\n{}", examples, list);
}

}  // namespace

std::string flag_term(const Flag& flag) {
  if (flag.is_operand()) {
    return flag.value_name + (flag.kind == Flag::Kind::operands ? "..." : "");
  }
  return (flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "") + flag.label() +
         (flag.value_name.empty() ? "" : " " + flag.value_name);
}

std::string usage_line(const CommandEntry& command, const Flags& flags) {
  std::string line = fmt::format("stereofuse {}", command.name);
  for (const Flag& flag : flags.all()) {
    if (flag.required) {
      line += flag.is_operand() ? " " + flag_term(flag)
                                : fmt::format(" {} {}", flag.label(), flag.value_name);
    }
  }
  return line + " [flags]";
}

std::string program_help() {
  return fmt::format(
      "stereofuse: two cameras in, one colour-matched 3D video out.\n\n{}\n"
      "'stereofuse COMMAND --help' lists a command's flags; --version gives the version.\n",
      examples_and_list(commands()));
}

std::string family_help(std::string_view family) {
  return fmt::format("{}\n'stereofuse {} COMMAND --help' lists a command's flags.\n",
                     examples_and_list(family_members(family)), family);
}

std::string command_help(const CommandEntry& command, const Flags& flags) {
  std::string page = fmt::format("{}.\n\nExamples:\n", command.purpose);
  for (const std::string_view example : split(command.examples, '\n')) {
    page += example.empty() ? "\n" : fmt::format("  {}\n", example);
  }
  page += fmt::format("Usage: {}\n\n", usage_line(command, flags));
  for (const Flag& flag : flags.all()) {
    page += flag.hidden ? "" : entry(flag_term(flag), flag.help, 24);
  }
  return page;
}

}  // namespace stereofuse::cli
