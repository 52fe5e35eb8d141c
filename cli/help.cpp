#include "cli/help.hpp"

#include <fmt/core.h>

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

std::string term_for(const Flag& flag) {
  if (flag.is_operand()) {
    return flag.value_name + (flag.kind == Flag::Kind::operands ? "..." : "");
  }
  return (flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "") + flag.label() +
         (flag.value_name.empty() ? "" : " " + flag.value_name);
}

}  // namespace

std::string program_help() {
  std::string examples;
  std::string list;
  for (const CommandEntry& command : commands()) {
    examples += fmt::format("  {}\n", split(command.examples, '\n').front());
    list += entry(std::string(command.name), command.purpose, 12);
  }
  return fmt::format(
      "stereofuse: two cameras in, one colour-matched 3D film "
      "out.\n\nExamples:\n{}\nCommands:\n{}\n"
      "'stereofuse COMMAND --help' lists a command's flags; --version gives the version.\n",
      examples, list);
}

std::string command_help(const CommandEntry& command, const Flags& flags) {
  std::string page = fmt::format("{}.\n\nExamples:\n", command.purpose);
  for (const std::string_view example : split(command.examples, '\n')) {
    page += example.empty() ? "\n" : fmt::format("  {}\n", example);
  }
  page += fmt::format("Usage: stereofuse {}", command.name);
  std::string list;
  for (const Flag& flag : flags.all()) {
    if (flag.required) {
      page += flag.is_operand() ? " " + term_for(flag)
                                : fmt::format(" {} {}", flag.label(), flag.value_name);
    }
    list += entry(term_for(flag), flag.help, 24);
  }
  return page + " [flags]\n\n" + list;
}

}  // namespace stereofuse::cli
