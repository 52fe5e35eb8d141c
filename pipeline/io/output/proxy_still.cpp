#include "pipeline/io/output/proxy_still.hpp"

#include <cmath>

#include "core/image/frame_conversion.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse {

bool is_picture_name(const std::filesystem::path& name) {
  const std::optional<FileType> type = file_type_of(name);
  return type == FileType::png || type == FileType::jpeg || type == FileType::tiff;
}

Frame srgb_frame(const Proxy& picture) {
  Frame frame(picture.size(), PixelFormat::srgb(8));
  for (int c = 0; c < 3; ++c) {
    for (int y = 0; y < picture.height(); ++y) {
      auto* codes = frame.plane(c).row<std::uint8_t>(y);
      for (int x = 0; x < picture.width(); ++x) {
        codes[x] = static_cast<std::uint8_t>(std::lround(255 * clamp_unit(picture(x, y)[c])));
      }
    }
  }
  return frame;
}

void append_picture(PendingFile& file, const Proxy& picture) {
  const Frame frame = srgb_frame(picture);
  const FileType type = file_type_of(file.target()).value();
  const Frame stored = converted(frame, storable_format(frame.format(), type));
  file.append(encode_still({&stored, 1}, {type}, file.target()));
}

}  // namespace stereofuse
