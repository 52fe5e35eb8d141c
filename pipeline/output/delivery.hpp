#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "core/frame.hpp"
#include "core/job_control.hpp"
#include "pipeline/input/timeline.hpp"
#include "pipeline/input/view.hpp"
#include "pipeline/output/canvas.hpp"
#include "pipeline/output/output_options.hpp"

namespace stereofuse {

class OutputFiles;

/// What was written.
struct Delivered {
  /// A sequence of stills is named once, by its pattern. Empty for standard output.
  std::vector<std::filesystem::path> files;
  std::int64_t frames = 0;
  Size size;
  Rational frame_rate;
  bool tone_mapped = false;  ///< An HDR view was brought down to SDR.
};

/// Refuses options that cannot work, or an output that may not be replaced, before any long work.
void check_output(const OutputOptions& options, std::span<const View> views);

/// What a `Delivery` of these would give as its `working_format`.
PixelFormat working_format_for(const OutputOptions& options, std::span<const View> views,
                               const Timeline& timeline);

/// Writes what a `Delivery` would, from parts of the same film that earlier ones encoded. They must
/// make up the whole timeline.
Delivered join_parts(const OutputOptions& options, std::span<const View> views,
                     const Timeline& timeline, std::span<const std::filesystem::path> parts,
                     const JobControl& control);

/// Packs, encodes and writes a job's frames, with sound and tags. Unless `finish` returns, nothing
/// is left on disk and an earlier output stays.
class Delivery {
 public:
  Delivery(const OutputOptions& options, std::span<const View> views, const Timeline& timeline,
           const JobControl& control);
  ~Delivery();

  /// The format that the views are to be read, corrected and drawn in.
  [[nodiscard]] const PixelFormat& working_format() const;
  /// For the job's other outputs, which appear together with the pictures.
  OutputFiles& files();
  /// Draws on a pool, and is safe to call from many threads.
  [[nodiscard]] Canvas new_canvas() const;
  /// Takes the canvases in order.
  void write(Canvas canvas);
  Delivered finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stereofuse
