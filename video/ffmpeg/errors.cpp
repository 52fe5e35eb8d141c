#include "video/ffmpeg/errors.hpp"

#include <fmt/core.h>

#include <array>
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

void count_errors(void* context, int level, const char* /*format*/, va_list /*arguments*/) {
  if (level <= AV_LOG_ERROR && context != nullptr &&
      *static_cast<const AVClass**>(context) == avformat_get_class()) {
    ++demuxer_errors;
  }
}

}  // namespace

std::string error_text(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(code, text.data(), text.size());
  return text.data();
}

int check(int code, const std::filesystem::path& file, std::string_view action) {
  if (code < 0) {
    throw FileError(file, fmt::format("cannot {}: {}", action, error_text(code)));
  }
  return code;
}

void silence_log() {
  static std::once_flag once;
  std::call_once(once, [] {
    av_log_set_level(AV_LOG_QUIET);
    av_log_set_callback(count_errors);
  });
}

unsigned demuxer_errors_logged() {
  return demuxer_errors;
}

}  // namespace stereofuse::ffmpeg
