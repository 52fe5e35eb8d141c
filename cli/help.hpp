#pragma once

#include <string>

#include "cli/command.hpp"
#include "cli/flags.hpp"

namespace stereofuse::cli {

std::string program_help();
std::string command_help(const CommandEntry& command, const Flags& flags);

}  // namespace stereofuse::cli
