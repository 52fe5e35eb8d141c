#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "stereo/lens/lens.hpp"
#include "video/input/framing.hpp"
#include "video/input/probed_track.hpp"
#include "video/media_info.hpp"

namespace stereofuse {

/// One camera's pictures and where they are stored. A plain value, to be read any number of times.
struct View {
  std::string name;  ///< As messages show it.
  ViewInfo info;
  std::vector<std::filesystem::path> files;  ///< Every file that reading it opens.
  Provenance provenance;
  std::shared_ptr<const Track> track;  ///< Shared by the eyes of a packed picture.
  Framing framing;
  bool strict = false;  ///< Damage in mid-stream is an error.
  Lens lens;
};

/// None for flat views.
std::vector<Lens> lenses_of(std::span<const View> views);

/// The views that the sources hold, left eye first. Of several sources each gives one view.
std::vector<View> probe_views(const InputOptions& options);

/// `probe_views` for a job: tells the user what was guessed or left out.
std::vector<View> open_views(const InputOptions& options, const JobControl& control);

/// The same for a job on two or more views.
std::vector<View> find_views(const InputOptions& options, const JobControl& control);

}  // namespace stereofuse
