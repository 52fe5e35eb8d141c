#include <fmt/format.h>
#include <algorithm>
#include <string>
#include "core/text/phrases.hpp"
#include "pipeline/jobs/match/match.hpp"

namespace stereofuse {
namespace {

std::string error_text(const ExportedFile& file) {
  return file.error ? fmt::format(
                          "{} differs from the match by {:.2f} (mean CIEDE2000), and by under "
                          "{:.2f} in 95% of the picture",
                          file.file.string(), file.error->mean, file.error->high)
                    : file.file.string() + " was made from no colours at all";
}

}  // namespace

std::string summary_of(const MatchResult& result) {
  std::string text = summary_of(static_cast<const Findings&>(result));
  if (!result.solve.empty()) {
    text += fmt::format("Stored the solve in {}\n", result.solve.string());
  }
  const auto& [files, list] = result.exported;
  if (list.empty()) {
    for (const ExportedFile& file : files) {
      text += "Exported: " + error_text(file) + "\n";
    }
  } else {
    const auto worst = std::ranges::max_element(files, {}, [](const ExportedFile& file) {
      return file.error.value_or(ExportError{}).mean;
    });
    text += fmt::format("Exported {}, listed in {}. At worst, {}\n",
                        counted(std::ssize(files), "file"), list.string(), error_text(*worst));
  }
  return text + (result.output.frames > 0 ? summary_of(result.output) : "");
}

}  // namespace stereofuse
