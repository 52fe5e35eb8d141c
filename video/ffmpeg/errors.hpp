#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include "core/image/geometry.hpp"

namespace stereofuse::ffmpeg {

/// The cause of one of FFmpeg's negative return codes. Where the code says nothing, it is the last
/// error that FFmpeg logged on this thread.
std::string error_text(int code);

/// Passes on `code` unless it is negative, and then throws "FILE: cannot ACTION: cause".
int check(int code, const std::filesystem::path& file, std::string_view action);

/// Keeps FFmpeg from printing: what goes wrong reaches the user as an error or a message of ours.
void silence_log();

/// The size of a picture that FFmpeg's last error on this thread refused; else zero.
Size refused_picture_size();

/// How many errors demuxers have logged on this thread. Some skip damaged data and report it in no
/// other way.
unsigned demuxer_errors_logged();

}  // namespace stereofuse::ffmpeg
