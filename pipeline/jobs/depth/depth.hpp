#pragma once

#include <filesystem>
#include <optional>
#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/alignment/alignment_options.hpp"
#include "stereo/depth/paint_depth.hpp"

namespace stereofuse {

struct DepthMapOptions {
  InputOptions input;
  Excerpt excerpt;
  SyncOptions sync;
  FrontEndOptions front_end;  ///< Its look is not used.
  AlignmentOptions alignment;
  OutputOptions output;
  std::filesystem::path confidence;  ///< Takes the confidence map, if named.
  bool is_coloured = false;
  std::optional<MapScale> scale;  ///< In pixels of disparity; else the whole take's range.
};

struct DepthMapResult {
  WrittenOutput output;
  std::optional<WrittenOutput> confidence;
  std::optional<MapScale> scale;  ///< Absent where the output holds pixels as they are.
  double confirmed_fraction = 0;

  static void fields(auto& field, auto& self) {
    field("output", self.output);
    field("confidence", self.confidence);
    field("scale", self.scale);
    field("confirmed_share", self.confirmed_fraction);
  }
};

std::string summary_of(const DepthMapResult& result);

/// The left view's disparity: its x less the right view's.
DepthMapResult map_depth(const DepthMapOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, DepthMapOptions& options);

}  // namespace stereofuse
