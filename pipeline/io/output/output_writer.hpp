#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/colour/rgb.hpp"
#include "core/image/frame.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/input/view.hpp"
#include "pipeline/io/output/canvas.hpp"
#include "pipeline/io/output/output_options.hpp"

namespace stereofuse {

class OutputFiles;

/// What was written.
struct WrittenOutput {
  /// A sequence of stills is named once, by its pattern. Empty for standard output.
  std::vector<std::filesystem::path> files;
  std::int64_t frames = 0;
  Size size;
  Rational frame_rate;
  bool tone_mapped = false;  ///< An HDR view was brought down to SDR.
  std::string name_flag;     ///< For a video's name, by which players know its 3D; may be empty.

  static void fields(auto& field, auto& self) {
    field("files", self.files);
    field("width", self.size.width);
    field("height", self.size.height);
    field("frames", self.frames);
    field("frame_rate", self.frame_rate.value());
    field("tone_mapped", self.tone_mapped);
    field("name_flag", self.name_flag);
  }
};

/// The result of a job on one view.
struct BalancedOutput {
  /// The light that the white balance undid, with green at 1; a video's mean.
  std::optional<Rgb> illuminant;
  WrittenOutput output;

  static void fields(auto& field, auto& self) {
    field("illuminant", self.illuminant);
    field("output", self.output);
  }
};

std::string summary_of(const WrittenOutput& written);
std::string summary_of(const BalancedOutput& result);

/// Refuses options that cannot work, or an output that may not be replaced, before any long work.
void check_output(const OutputOptions& options, std::span<const View> views);

/// What an `OutputWriter` of these would give as its `working_format`.
PixelFormat working_format_for(const OutputOptions& options, std::span<const View> views,
                               const Timeline& timeline);

/// What an `OutputWriter` of these would give as the `name_flag`.
std::string name_flag_for(const OutputOptions& options, std::span<const View> views);

/// Writes what an `OutputWriter` would, from parts of the same video that earlier ones encoded.
/// They must make up the whole timeline.
WrittenOutput join_parts(const OutputOptions& options, std::span<const View> sources,
                         const Timeline& timeline, std::span<const std::filesystem::path> parts,
                         const JobControl& control);

/// Packs, encodes and writes a job's frames, with audio and tags. Unless `finish` returns, nothing
/// is left on disk and an earlier output stays.
class OutputWriter {
 public:
  OutputWriter(const OutputOptions& options, std::span<const View> sources,
               const Timeline& timeline, const JobControl& control);
  ~OutputWriter();

  /// The format that the views are to be read, corrected and drawn in.
  [[nodiscard]] const PixelFormat& working_format() const;
  /// For the job's other outputs, which appear together with the pictures.
  OutputFiles& files();
  /// Draws on a pool, and is safe to call from many threads.
  [[nodiscard]] Canvas new_canvas() const;
  /// Takes the canvases in order.
  void write(Canvas canvas);
  WrittenOutput finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stereofuse
