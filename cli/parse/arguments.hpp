#pragma once

#include <compare>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/fields/flags.hpp"

namespace stereofuse::cli {

/// When a value was given. A config's lines come before all that was typed.
struct Turn {
  bool is_typed = false;
  std::size_t number = 0;

  auto operator<=>(const Turn&) const = default;
};

/// What was given for one flag, still as text.
struct Setting {
  std::vector<std::string> values;
  std::string origin;       ///< Where it stood, for messages.
  std::vector<Turn> turns;  ///< One for each value of a `Flag::Kind::step`.
};

/// By the flags' names.
using Settings = std::map<std::string, Setting>;

/// Sorts the words after a command's name to its flags. Throws a `UsageError` for any left over.
Settings read_arguments(const Flags& flags, std::span<const std::string> words);

/// Gives each flag its values, except the steps. A `UsageError` says where a bad one stood.
void apply_settings(const Flags& flags, const Settings& settings);
/// The same for the steps, each in its turn.
void apply_steps(const Flags& flags, const Settings& settings);

}  // namespace stereofuse::cli
