#include "pipeline/io/output/still_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/files/frame_pattern.hpp"

namespace stereofuse {

StillWriter::StillWriter(std::filesystem::path name, StillSpec spec,
                         std::optional<std::int64_t> frames_expected, OutputFiles& files,
                         JobControl control)
    : name_(std::move(name)),
      is_sequence_(FramePattern::parse(name_)),
      spec_(std::move(spec)),
      files_(files),
      control_(std::move(control)) {
  check_frame_count(frames_expected.value_or(1));
}

std::filesystem::path StillWriter::file_for(const std::filesystem::path& name, std::int64_t frame) {
  const std::optional<FramePattern> pattern = FramePattern::parse(name);
  return pattern ? name.parent_path() / pattern->name(frame) : name;
}

void StillWriter::write(std::span<const Frame> pictures) {
  write_encoded(encode_still(pictures, spec_, file_for(name_, frames_)));
}

void StillWriter::write_encoded(std::span<const std::uint8_t> bytes) {
  check_frame_count(frames_ + 1);
  files_.create(file_for(name_, frames_)).append(bytes);
  ++frames_;
}

void StillWriter::finish() {
  const std::filesystem::path next = file_for(name_, frames_);
  std::error_code ignored;
  if (is_sequence_ && std::filesystem::exists(next, ignored)) {
    control_.warn(fmt::format("{} and any later frames are left from an earlier, longer sequence",
                              next.string()));
  }
}

void StillWriter::check_frame_count(std::int64_t frames) const {
  if (!is_sequence_ && frames > 1) {
    throw UsageError(
        fmt::format("{}: a still holds one frame; give `frames` 1, or a name such as "
                    "{}-%04d{} for all of them",
                    name_.string(), name_.stem().string(), name_.extension().string()));
  }
}

}  // namespace stereofuse
