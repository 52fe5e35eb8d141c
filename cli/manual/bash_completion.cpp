#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "cli/manual/catalogue.hpp"

namespace stereofuse::cli {
namespace {

constexpr const char* script = R"sh(# Bash completion for stereofuse.

# Sets the caller's commands, or its flags and, if $2 takes a value, its values.
_stereofuse_words() {{
  case $1 in
{}  esac
}}

_stereofuse() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
  local command='' commands='' flags='' values=none at=1
  COMPREPLY=()
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $previous == = ]]; then
    previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  [[ ${{COMP_WORDS[1]}} == help ]] && at=2
  _stereofuse_words '' ''
  while [[ $commands ]] && ((at < COMP_CWORD)); do
    command+=${{command:+ }}${{COMP_WORDS[at++]}}
    commands=''
    _stereofuse_words "$command" "${{previous/color/colour}}"
  done
  # Where nothing is offered, bash offers the names of files.
  if [[ $commands ]]; then
    values=$commands
    compopt +o default 2>/dev/null
  elif [[ $values == none ]]; then
    [[ $word == -* ]] || return 0
    values=$flags
  fi
  mapfile -t COMPREPLY < <(compgen -W "$values" -- "$word")
}}

complete -o default -F _stereofuse stereofuse
)sh";

/// The fixed words among a flag's values: "auto|off|OFFSET" has two. None where it may be a file.
std::string choices_of(const Flag& flag) {
  std::string words;
  if (flag.value_name.find("FILE") != std::string::npos ||
      flag.value_name.find(':') != std::string::npos) {
    return words;
  }
  const std::vector<std::string_view> parts = split(flag.value_name, '|');
  const auto is_placeholder = [](std::string_view part) {
    return std::ranges::any_of(part, [](unsigned char c) { return std::isupper(c) != 0; });
  };
  // A list that is all in capitals, as of mosaics, is meant as it stands.
  const bool takes_all = parts.size() > 2 && std::ranges::all_of(parts, is_placeholder);
  for (const std::string_view part : parts) {
    if (takes_all || !is_placeholder(part)) {
      words.append(words.empty() ? "" : " ").append(part);
    }
  }
  return words;
}

std::string command_case(const Catalogue::Entry& entry, const Flags& common) {
  std::string names;
  std::string values;
  for (const Flags* flags : {&entry.flags, &common}) {
    for (const Flag& flag : flags->all()) {
      if (flag.is_operand()) {
        continue;
      }
      names += ' ' + flag.label();
      if (flag.kind != Flag::Kind::toggle) {
        values += fmt::format("        {}{}) values='{}' ;;\n", flag.label(),
                              flag.letter != 0 ? fmt::format(" | -{}", flag.letter) : "",
                              choices_of(flag));
      }
    }
  }
  return fmt::format("    '{}')\n      flags='{}'\n      case $2 in\n{}      esac\n      ;;\n",
                     entry.command.name, names.substr(1), values);
}

}  // namespace

std::string bash_completion(const Catalogue& catalogue) {
  std::map<std::string_view, std::string> next_words{{"", "help --help --version"}};
  std::string cases;
  for (const Catalogue::Entry& entry : catalogue.entries) {
    const std::vector<std::string_view> words = split(entry.command.name, ' ');
    const bool is_member = words.size() > 1;
    if (!next_words.contains(words.front())) {
      next_words[""].append(" ").append(words.front());
    }
    if (is_member) {
      next_words[words.front()].append(" ").append(words.back());
    }
    cases += command_case(entry, catalogue.common);
  }
  for (const auto& [family, words] : next_words) {
    cases += fmt::format("    '{}') commands='{}' ;;\n", family, words);
  }
  return fmt::format(script, cases);
}

}  // namespace stereofuse::cli
