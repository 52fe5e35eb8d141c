#pragma once

#include <string>
#include <vector>

#include "core/job_control.hpp"

namespace stereofuse {

struct ChildResult {
  int exit_code = 0;
  int signal = 0;  ///< That killed it, if one did.
  std::string out;
  std::string err;
  std::vector<std::string> warnings;  ///< This and the next are told by stereofuse itself.
  std::string failure;
};

/// Runs a program, which is looked for on the PATH, with no shell between. It dies with this
/// process, and when `control` asks to stop. It inherits no variable that starts with one of
/// `withheld`. If it is stereofuse itself and `control` takes progress, it reports back.
ChildResult run_child(const std::vector<std::string>& command, const JobControl& control,
                      const std::vector<std::string>& withheld = {});

// In such a child. They do nothing where no parent listens.
void tell_parent(const Progress& progress);
void tell_parent_of_warning(const std::string& text);
void tell_parent_of_failure(const std::string& cause);

}  // namespace stereofuse
