#pragma once

#include <string>
#include <string_view>

#include "batch/take.hpp"

namespace stereofuse {

/// What tells a take from others, and from itself once it has changed. Each is a `digest`.
struct Fingerprint {
  std::string place;    ///< Where its sources are.
  std::string footage;  ///< Their names, sizes and times, wherever they are.
  std::string recipe;   ///< The footage, the options, and the files that those name.
};

Fingerprint fingerprint_of(const Take& take);

/// Sixteen hexadecimal digits of FNV-1a, which are stored and so must never change.
std::string digest(std::string_view bytes);

}  // namespace stereofuse
