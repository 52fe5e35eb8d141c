#include "pipeline/jobs/lut/view_lut.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "calibration/adjust/lut_sheet.hpp"
#include "core/text/phrases.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/input/first_picture.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse {
namespace {

std::string heading_of(const LookOptions& look) {
  std::vector<std::string> parts;
  for (const std::filesystem::path& file : files_of(look)) {
    parts.push_back(file.filename().string());
  }
  if (const std::size_t others = look.steps.size() - parts.size(); others > 0) {
    parts.push_back(counted(others, "adjustment"));
  }
  return fmt::format("{}", fmt::join(parts, " + "));
}

Size run(const ViewLutOptions& options, const JobControl& control) {
  std::vector<View> views;
  if (!options.photograph.empty()) {
    views = open_views({.sources = {options.photograph}}, control);
  }
  views.push_back({.files = files_of(options.look)});
  OutputFiles files({.overwrite = options.overwrite}, views);
  PendingFile& output = files.create(options.output);
  const ColourMap look = chained(load_look(options.look, control));
  std::optional<Proxy> photograph;
  if (!options.photograph.empty()) {
    photograph = first_picture(views[0], proxy_size(views[0].info.size, 1000 * 1000));
  }
  const Proxy sheet = draw_lut_sheet(look, heading_of(options.look), photograph);
  append_picture(output, sheet);
  control.throw_if_stopped();
  files.commit();
  return sheet.size();
}

}  // namespace

std::string summary_of(const ViewLutResult& result) {
  return fmt::format("Wrote {}: {}x{}\n", result.file.string(), result.size.width,
                     result.size.height);
}

ViewLutResult view_lut(ViewLutOptions options, const JobControl& control) {
  if (!options.table.empty()) {
    options.look.steps.emplace(options.look.steps.begin(), options.table);
  }
  if (options.look.steps.empty()) {
    throw UsageError("lut view needs a LUT or an adjustment to show");
  }
  if (!is_picture_name(options.output)) {
    throw UsageError("lut view writes .png, .jpg or .tif");
  }
  Size size;
  with_thread_limit(control, [&] { size = run(options, control); });
  return {options.output, size};
}

}  // namespace stereofuse
