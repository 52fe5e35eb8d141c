#include "video/raw/preview.hpp"

#include <utility>

#include "core/error.hpp"
#include "video/input/pictures/picture_probe.hpp"
#include "video/metadata/file_bytes.hpp"
#include "video/metadata/raw_names.hpp"
#include "video/raw/x3f.hpp"

namespace stereofuse {

Preview read_preview(const std::filesystem::path& file) {
  if (!is_x3f_name(file)) {
    return RawFile(file).preview();
  }
  const std::vector<std::uint8_t> bytes = read_still_bytes(file);
  try {
    if (const std::optional<ByteView> jpeg = largest_x3f_jpeg(ByteView(bytes))) {
      return JpegBytes(jpeg->bytes().begin(), jpeg->bytes().end());
    }
  } catch (const MalformedData&) {
    throw FileError(file, "not an X3F file, or cut off before its directory");
  }
  throw FileError(file, "it holds no JPEG, and X3F sensor data cannot be read");
}

ProbedTrack decode_preview(Preview preview, const std::filesystem::path& file) {
  if (auto* bitmap = std::get_if<Frame>(&preview)) {
    return {.first = {std::move(*bitmap)}};
  }
  return probe_embedded_jpeg(std::get<JpegBytes>(preview), file);
}

}  // namespace stereofuse
