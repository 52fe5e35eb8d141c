#include "pipeline/output/still_writer.hpp"

#include <fmt/core.h>

#include <utility>

namespace stereofuse {

StillWriter::StillWriter(std::filesystem::path name, const StillSpec& spec,
                         std::optional<std::int64_t> frames_expected, OutputFiles& files,
                         JobControl control)
    : name_(std::move(name)),
      pattern_(FramePattern::parse(name_)),
      spec_(spec),
      files_(files),
      control_(std::move(control)) {
  check_room_for(frames_expected.value_or(1));
}

std::filesystem::path StillWriter::first_file(const std::filesystem::path& name) {
  const std::optional<FramePattern> pattern = FramePattern::parse(name);
  return pattern ? pattern->file(0) : name;
}

void StillWriter::write(std::span<const Frame> pictures) {
  check_room_for(frames_ + 1);
  PendingFile& file = files_.create(pattern_ ? pattern_->file(frames_) : name_);
  file.append(encode_still(pictures, spec_, file.target()));
  ++frames_;
}

void StillWriter::finish() {
  std::error_code ignored;
  if (pattern_ && std::filesystem::exists(pattern_->file(frames_), ignored)) {
    control_.warn(fmt::format("{} and any later frames are left from an earlier, longer sequence",
                              pattern_->file(frames_).string()));
  }
}

void StillWriter::check_room_for(std::int64_t frames) const {
  if (!pattern_ && frames > 1) {
    throw UsageError(
        fmt::format("{}: a still holds one frame; give --frames 1, or a name such as "
                    "{}-%04d{} for all of them",
                    name_.string(), name_.stem().string(), name_.extension().string()));
  }
}

}  // namespace stereofuse
