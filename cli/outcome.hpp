#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "cli/exit_code.hpp"

namespace stereofuse::cli {

using Json = nlohmann::ordered_json;

/// What a command has to say once it is done. Texts are whole lines.
struct Outcome {
  Json json;            ///< For standard output, with --json.
  std::string answer;   ///< For standard output, without --json: what the user asked to be told.
  std::string summary;  ///< For standard error, without --quiet: what was done.
  ExitCode exit_code = ExitCode::done;
};

}  // namespace stereofuse::cli
