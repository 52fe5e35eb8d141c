#include "cli/manual/help.hpp"

#include <fmt/format.h>
#include <set>

#include "cli/parse/command_lookup.hpp"
#include "commands/invocation.hpp"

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
    if (flag.is_required) {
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

std::vector<FlagGroup> grouped_flags(const Flags& flags, bool shows_all) {
  constexpr std::ptrdiff_t few = 27;
  shows_all = shows_all || std::ranges::count(flags.all(), false, &Flag::is_hidden) <= few;
  std::vector<FlagGroup> groups(1);
  for (const Flag& flag : flags.all()) {
    if (!flag.is_hidden && (shows_all || flag.is_usual)) {
      const auto known = std::ranges::find(groups, flag.group, &FlagGroup::title);
      (known != groups.end() ? *known : groups.emplace_back(flag.group)).flags.push_back(flag);
    }
  }
  return groups;
}

std::string command_help(const CommandEntry& command, const Flags& flags, bool shows_all) {
  std::string page = fmt::format("{}.\n\nExamples:\n", command.purpose);
  for (const std::string_view example : split(command.examples, '\n')) {
    page += example.empty() ? "\n" : fmt::format("  {}\n", example);
  }
  page += fmt::format("Usage: {}\n\n", usage_line(command, flags));
  for (const auto& [title, members] : grouped_flags(flags, shows_all)) {
    page += title.empty() ? "" : fmt::format("{}{}:\n", page.ends_with("\n\n") ? "" : "\n", title);
    for (const Flag& flag : members) {
      page += entry(flag_term(flag), flag.help, 24);
    }
  }
  return page;
}

std::string with_flags(const std::string& message) {
  static const std::set<std::string, std::less<>> keys = [] {
    std::set<std::string, std::less<>> names;
    for (const CommandEntry& command : commands()) {
      const Invocation table(command);
      std::ranges::transform(table.flags().all(), std::inserter(names, names.end()), &Flag::name);
    }
    return names;
  }();
  const std::vector<std::string_view> parts = split(message, '`');
  std::string text(parts[0]);
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const bool is_key = i + 1 < parts.size() && keys.contains(parts[i]);
    text.append(is_key ? "--" : "`").append(parts[i]).append(is_key ? parts[i + 1] : "");
    i += is_key ? 1 : 0;
  }
  return text;
}

}  // namespace stereofuse::cli
