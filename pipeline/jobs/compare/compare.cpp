#include "pipeline/jobs/compare/compare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/thread_limit.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse {
namespace {

Rect checked_region(const std::optional<Rect>& given, const Rect& shared) {
  const Rect region = given.value_or(shared);
  if (region.x < shared.x || region.y < shared.y ||
      region.width > shared.x + shared.width - region.x ||
      region.height > shared.y + shared.height - region.y) {
    throw UsageError(
        fmt::format("the region must lie within {},{},{},{}, which both pictures cover", shared.x,
                    shared.y, shared.width, shared.height));
  }
  if (std::min(region.width, region.height) < min_compared_side) {
    throw UsageError(
        fmt::format("at least {0}x{0} pixels are needed to compare", min_compared_side));
  }
  return region;
}

/// HDR is compared by its own code values where both are HDR.
PixelFormat format_for(const PixelFormat& reference, const PixelFormat& other) {
  PixelFormat format = PixelFormat::srgb(16);
  if (reference.is_hdr() && other.is_hdr()) {
    format.transfer = reference.transfer;
    format.primaries = reference.primaries;
  }
  return format;
}

CompareResult run(const CompareOptions& options, const JobControl& control) {
  SensorPair pair(options.pair, {}, nullptr, control);
  const Size size = pair.fixed().info.size;
  const Size other = pair.moving().info.size;
  if (!options.registers && other != size) {
    throw FileError(
        pair.moving().name,
        fmt::format("it is {}x{}, but {} is {}x{}; `register` lays one on the other first",
                    other.width, other.height, pair.fixed().name, size.width, size.height));
  }
  pair.format = format_for(pair.fixed().info.format, pair.moving().info.format);
  OutputFiles files({.overwrite = options.overwrite}, pair.views);
  PendingFile* const heat_file =
      options.heat_map.empty() ? nullptr : &files.create(options.heat_map);
  PendingFile* const csv_file = options.csv.empty() ? nullptr : &files.create(options.csv);
  if (options.registers) {
    pair.register_views({options.pair.features});
  }
  CompareResult result{
      .region =
          checked_region(options.region, options.registers ? pair.shared_rectangle()
                                                           : Rect{0, 0, size.width, size.height})};
  const Rect& region = result.region;
  Image<float> heat(region.size());
  FrameSetReader reader(pair.views, pair.timeline, pair.format, control);
  while (const std::optional<FrameSet> set = reader.next()) {
    control.throw_if_stopped();
    const Frame sample =
        options.registers ? Frame(region.size(), pair.format) : set->frames[1].window(region);
    if (options.registers) {
      project_frame(set->frames[1],
                    from_window(pair.registration().moving_from_fixed, region, size), sample);
    }
    const Comparison found =
        compare_pictures(make_proxy(set->frames[0].window(region), region.size()),
                         make_proxy(sample, region.size()));
    const double fraction = 1 / static_cast<double>(++result.frames);
    result.metrics = mix(result.metrics, found.metrics, fraction);
    std::ranges::transform(heat.pixels(), found.ciede2000.pixels(), heat.pixels().begin(),
                           [&](float mean, float latest) {
                             return mean + (latest - mean) * static_cast<float>(fraction);
                           });
    control.report({result.frames, pair.timeline.frames_expected});
  }
  if (heat_file != nullptr) {
    append_picture(*heat_file, heat_map(heat));
  }
  if (csv_file != nullptr) {
    append_text(*csv_file, csv_of(result));
  }
  files.commit();
  return result;
}

}  // namespace

CompareResult compare(const CompareOptions& options, const JobControl& control) {
  if (!options.heat_map.empty() && !is_picture_name(options.heat_map)) {
    throw UsageError("`heat-map` writes .png, .jpg or .tif");
  }
  CompareResult result;
  with_thread_limit(control, [&] { result = run(options, control); });
  return result;
}

}  // namespace stereofuse
