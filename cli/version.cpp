#include "cli/version.hpp"

#include <fmt/format.h>

#include "pipeline/jobs/libraries.hpp"

namespace stereofuse::cli {

std::string_view program_version() {
  return STEREOFUSE_VERSION;
}

std::string version_text() {
  std::string text = fmt::format("stereofuse {}\n", program_version());
  for (const Library& library : libraries()) {
    text += fmt::format("  {:<13}{}\n", library.name, library.version);
  }
  return text + "Free software under the GNU GPL, version 3 or later, with no warranty.\n";
}

}  // namespace stereofuse::cli
