#pragma once

#include <span>
#include <string>

namespace stereofuse {

/// One line that a shell splits into exactly these words. It is printable UTF-8: a word with
/// control characters or other bytes takes the form $'...' of bash, zsh and POSIX.1-2024.
std::string shell_command(std::span<const std::string> words);

}  // namespace stereofuse
