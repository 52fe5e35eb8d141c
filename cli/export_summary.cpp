#include "cli/export_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stereofuse::cli {
namespace {

std::string error_text(const ExportedFile& file) {
  return file.error ? fmt::format(
                          "{} differs from the match by {:.2f} (mean CIEDE2000), and by under "
                          "{:.2f} in 95% of the picture",
                          file.file.string(), file.error->mean, file.error->high)
                    : file.file.string() + " was made from no colours at all";
}

}  // namespace

Json export_json(const Exported& exported) {
  Json files = Json::array();
  for (const ExportedFile& file : exported.files) {
    files.push_back({{"file", file.file.string()},
                     {"view", file.view},
                     {"shot", file.shot},
                     {"first_frame", file.first_frame},
                     {"frames", file.frames},
                     {"mean_error", file.error ? Json(file.error->mean) : Json(nullptr)},
                     {"high_error", file.error ? Json(file.error->high) : Json(nullptr)}});
  }
  return files;
}

std::string export_text(const Exported& exported) {
  if (exported.list.empty()) {
    std::string text;
    for (const ExportedFile& file : exported.files) {
      text += "Exported: " + error_text(file) + "\n";
    }
    return text;
  }
  const auto worst = std::ranges::max_element(exported.files, {}, [](const ExportedFile& file) {
    return file.error.value_or(ExportError{}).mean;
  });
  return fmt::format("Exported {} file{}, listed in {}. At worst, {}\n", exported.files.size(),
                     exported.files.size() == 1 ? "" : "s", exported.list.string(),
                     error_text(*worst));
}

}  // namespace stereofuse::cli
