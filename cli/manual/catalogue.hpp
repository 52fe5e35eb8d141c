#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace stereofuse::cli {

/// Every command and flag, to be described. No flag in it can take a value.
struct Catalogue {
  struct Entry {
    CommandEntry command;
    Flags flags;  ///< Without the common ones.
  };
  std::vector<Entry> entries;
  Flags common;
};

/// In roff.
std::string man_page(const Catalogue& catalogue);
/// A script for bash to source.
std::string bash_completion(const Catalogue& catalogue);

}  // namespace stereofuse::cli
