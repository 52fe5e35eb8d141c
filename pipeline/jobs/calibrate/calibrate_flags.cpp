#include "core/image/geometry_syntax.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"

namespace stereofuse {
namespace {

Quad parse_corners(std::string_view text) {
  const auto parts = parse_parts(text, ',', 8, "four corners as X,Y,X,Y,X,Y,X,Y");
  const auto at = [&](int i) { return static_cast<float>(parse_number(parts[i], {-1e5, 1e5})); };
  return {{{at(0), at(1)}, {at(2), at(3)}, {at(4), at(5)}, {at(6), at(7)}}};
}

CameraSettings parse_camera_settings(std::string_view text) {
  constexpr const char* expected = "ISO, f-number and seconds, such as 200,5.6,1/60";
  const auto parts = parse_parts(text, ',', 3, expected);
  const std::vector<std::string_view> time = split(parts.back(), '/');
  if (time.size() > 2) {
    refuse_value(text, expected);
  }
  return {parse_number(parts[0], {1, 10'000'000}), parse_number(parts[1], {0.5, 256}),
          parse_number(time[0], {0.00001, 3600}) /
              (time.size() == 2 ? parse_number(time[1], {1, 100'000}) : 1)};
}

}  // namespace

void declare_flags(Flags& flags, CalibrateOptions& options) {
  const Syntax<Quad> corners{"X,Y,X,Y,X,Y,X,Y", parse_corners, [](const Quad& q) {
                               return fmt::format("{},{},{},{},{},{},{},{}", q[0].x, q[0].y, q[1].x,
                                                  q[1].y, q[2].x, q[2].y, q[3].x, q[3].y);
                             }};
  const Syntax<CameraSettings> settings{
      "ISO,F,SECONDS", parse_camera_settings, [](CameraSettings held) {
        return fmt::format("{},{},{}", held.iso, held.f_number, held.seconds);
      }};
  flags
      .operand("charts", "CHART", options.input.sources,
               "Pictures of the chart, by one camera in one light; the first sets the exposure")
      .is_required = false;
  flags.value("model", options.model,
              enum_syntax<ProfileModel, std::optional<ProfileModel>>({}, {{"auto", std::nullopt}}),
              "What is fitted (default: auto, the one that best predicts patches left out)");
  flags.group("Output");
  flags.main_output(options.profile, "The profile to write, as JSON").is_required = false;
  flags.output("csv", options.table, "Write each patch's errors before and after, as CSV");
  flags.output("plot", options.plot, "Draw the patches found and an xy diagram");
  flags
      .output("make-patches", options.screens_folder,
              "Instead, write patches for a display, and the table for a meter's readings")
      .value_name = "DIR";
  declare_flags(flags, options.report);
  flags.group("Chart");
  flags.choice("edition", options.edition, "The ColorChecker's colours changed in November 2014");
  flags.input("reference", options.reference,
              "The chart's measured Lab or XYZ, as CSV, TSV or CGATS");
  flags.choice("reference-white", options.reference_white,
               "The white of that table (default: the one it names, or d50)");
  flags.value("grid", options.grid,
              size_syntax({2, 40}, "COLUMNSxROWS", "columns and rows such as 6x4"),
              "The chart's patches");
  flags.value("corners", options.corners, corners,
              "The grid's outer corners, from the first patch along its row and on round; once for "
              "all shots, or once for each (default: find a ColorChecker)");
  flags.value("shot-settings", options.camera_settings, settings,
              "Once for each shot, as in 200,5.6,1/60, to level them by (default: their Exif)");
  declare_reading_flags(flags, options.input);
}

}  // namespace stereofuse
