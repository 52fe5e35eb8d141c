#include "pipeline/io/output/room_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/files/storage_limits.hpp"
#include "core/image/frame.hpp"

namespace stereofuse {
namespace {

/// Roughly, for camera footage at the usual quality.
double bytes_a_picture(const OutputSettings& settings, const PictureSpec& picture) {
  const auto uncompressed = static_cast<double>(frame_bytes(picture.size, picture.format));
  if (!settings.encoding) {
    const bool is_plain = settings.type == FileType::y4m || settings.type == FileType::tiff;
    return uncompressed / (is_plain ? 1 : settings.type == FileType::png ? 2 : 8);
  }
  const auto pixels = static_cast<double>(picture.size.area());
  switch (settings.encoding->codec) {
    case Codec::ffv1:
      return uncompressed * 0.4;
    case Codec::prores:
      return pixels * 0.44;  // 220 Mbit/s for 1080p at 30 fps.
    case Codec::h264:
      return pixels * 0.03;
    default:
      return pixels * 0.015;
  }
}

}  // namespace

void check_room(std::span<const std::filesystem::path> files, const OutputSettings& settings,
                const PicturePlan& plan, std::int64_t frames, const JobControl& control) {
  frames = (frames + plan.frame_step - 1) / plan.frame_step;
  const std::int64_t count = std::ssize(files) * (settings.still ? frames : 1);
  const double total = bytes_a_picture(settings, plan.picture) * plan.arrangement.picture_count *
                       static_cast<double>(frames);
  const std::optional<std::string> cause = lack_of_room(
      files.front(), total / static_cast<double>(std::max<std::int64_t>(count, 1)), count);
  if (!cause) {
    return;
  }
  if (settings.type == FileType::y4m || settings.type == FileType::tiff) {
    throw FileError(files.front(),
                    fmt::format("the output takes {}, but {}", size_text(total), *cause));
  }
  control.warn(fmt::format("{}: the output may take about {}, but {}", files.front().string(),
                           size_text(total), *cause));
}

}  // namespace stereofuse
