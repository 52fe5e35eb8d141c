#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/job_control.hpp"

namespace stereofuse {

struct ChildResult {
  int exit_code = 0;
  int signal = 0;  ///< That killed it, if one did.
  std::string out;
  std::string err;
};

/// Runs a program, which is looked for on the PATH, with no shell between. It dies with this
/// process, and when `control` asks to stop; its progress goes to `control`.
ChildResult run_child(const std::vector<std::string>& command, const JobControl& control);

/// In such a child: the descriptor on which its parent listens for progress, if it does.
std::optional<int> progress_descriptor();
void tell_parent(int descriptor, const Progress& progress);

}  // namespace stereofuse
