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
  std::filesystem::path csv;       ///< Likewise.
  bool overwrite = false;
};

struct CompareResult {
  PictureMetrics metrics;  ///< The mean over the frames.
  Rect region;
  std::int64_t frames = 0;

  static void fields(auto& field, auto& self) {
    field("frames", self.frames);
    field("region", self.region);
    field("overall", self.metrics);
    field("red", self.metrics.channels[0]);
    field("green", self.metrics.channels[1]);
    field("blue", self.metrics.channels[2]);
  }
};

CompareResult compare(const CompareOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, CompareOptions& options);
std::string answer_of(const CompareResult& result);
std::string csv_of(const CompareResult& result);

}  // namespace stereofuse
