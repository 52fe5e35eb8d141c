#pragma once

#include <string>

#include "cli/command.hpp"
#include "cli/parse/flags.hpp"

namespace stereofuse::cli {

/// As a list of flags shows it: "-o, --output FILE".
std::string flag_term(const Flag& flag);
/// The command with what it requires.
std::string usage_line(const CommandEntry& command, const Flags& flags);

std::string program_help();
/// Lists the commands whose first word is `family`.
std::string family_help(std::string_view family);
std::string command_help(const CommandEntry& command, const Flags& flags);

}  // namespace stereofuse::cli
