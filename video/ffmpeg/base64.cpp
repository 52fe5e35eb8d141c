#include "video/ffmpeg/base64.hpp"

extern "C" {
#include <libavutil/base64.h>
}

namespace stereofuse {

std::string base64(std::span<const std::uint8_t> bytes) {
  std::string text(AV_BASE64_SIZE(bytes.size()), '\0');
  av_base64_encode(text.data(), static_cast<int>(text.size()), bytes.data(),
                   static_cast<int>(bytes.size()));
  text.pop_back();  // The terminating zero.
  return text;
}

}  // namespace stereofuse
