#pragma once

#include <span>
#include <string>

namespace stereofuse::cli {

/// Runs the words after the program's name, and returns the exit code.
int run_program(std::span<const std::string> words);

}  // namespace stereofuse::cli
