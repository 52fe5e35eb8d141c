#pragma once

#include <string>

#include "cli/command.hpp"
#include "cli/flags.hpp"

namespace stereofuse::cli {

std::string program_help();
/// Lists the commands whose first word is `family`.
std::string family_help(std::string_view family);
std::string command_help(const CommandEntry& command, const Flags& flags);

}  // namespace stereofuse::cli
