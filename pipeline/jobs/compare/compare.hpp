#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "fusion/metrics/picture_metrics.hpp"
#include "pipeline/jobs/fuse/sensor_pair.hpp"

namespace stereofuse {

struct CompareOptions {
  SensorPairOptions pair{.sync = {.automatic = false}};  ///< The reference, then the other.
  bool registers = false;          ///< Warps the other onto the reference first.
  std::optional<Rect> region;      ///< Unset is all that both cover.
  std::filesystem::path heat_map;  ///< Empty for none.
  bool overwrite = false;
};

struct CompareResult {
  PictureMetrics metrics;  ///< The mean over the frames.
  Rect region;
  std::int64_t frames = 0;
};

CompareResult compare(const CompareOptions& options, const JobControl& control);

}  // namespace stereofuse
