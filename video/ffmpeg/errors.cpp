#include "video/ffmpeg/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstring>
#include <mutex>

#include "core/error.hpp"

extern "C" {
#include <libavformat/avformat.h>
#include <libavutil/error.h>
#include <libavutil/log.h>
}

namespace stereofuse::ffmpeg {
namespace {

thread_local unsigned demuxer_errors = 0;

thread_local std::array<char, 256> last_error{};
thread_local Size refused_size;

void note_error(void* context, int level, const char* format, va_list arguments) {
  if (level > AV_LOG_ERROR) {
    return;
  }
  if (context != nullptr && *static_cast<const AVClass**>(context) == avformat_get_class()) {
    ++demuxer_errors;
  }
  if (std::string_view(format).starts_with("Picture size %ux%u")) {
    va_list sides;
    va_copy(sides, arguments);
    for (int* side : {&refused_size.width, &refused_size.height}) {
      *side = static_cast<int>(std::min<unsigned>(va_arg(sides, unsigned), INT_MAX));
    }
    va_end(sides);
  }
  std::vsnprintf(last_error.data(), last_error.size(), format, arguments);
  last_error[std::strcspn(last_error.data(), "\n")] = '\0';
}

}  // namespace

std::string error_text(int code) {
  if (code == AVERROR(EINVAL) || code == AVERROR_PATCHWELCOME || code == AVERROR_EXTERNAL ||
      code == AVERROR_UNKNOWN || code == -1) {
    return last_error[0] != '\0' ? fmt::format("FFmpeg says \"{}\"", last_error.data())
                                 : "FFmpeg does not support this format or these settings";
  }
  if (code == AVERROR_INVALIDDATA) {
    return "its data is damaged";
  }
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(code, text.data(), text.size());
  return text.data();
}

int check(int code, const std::filesystem::path& file, std::string_view action) {
  if (code < 0) {
    throw FileError(file, fmt::format("cannot {}: {}", action, error_text(code)));
  }
  last_error[0] = '\0';
  return code;
}

void silence_log() {
  static std::once_flag once;
  std::call_once(once, [] {
    av_log_set_level(AV_LOG_QUIET);
    av_log_set_callback(note_error);
  });
  last_error[0] = '\0';
  refused_size = {};
}

Size refused_picture_size() {
  return refused_size;
}

unsigned demuxer_errors_logged() {
  return demuxer_errors;
}

}  // namespace stereofuse::ffmpeg
