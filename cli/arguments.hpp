#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "cli/flags.hpp"

namespace stereofuse::cli {

/// What was given for one flag, still as text.
struct Setting {
  std::vector<std::string> values;
  std::string origin;  ///< Where it stood, for messages.
};

/// By the flags' names.
using Settings = std::map<std::string, Setting>;

/// Sorts the words after a command's name to its flags. Throws a `UsageError` for any left over.
Settings read_arguments(const Flags& flags, std::span<const std::string> words);

}  // namespace stereofuse::cli
