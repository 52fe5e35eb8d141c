#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace stereofuse::ffmpeg {

/// FFmpeg's words for one of its negative return codes.
std::string error_text(int code);

/// Passes on `code` unless it is negative, and then throws "FILE: cannot ACTION: cause".
int check(int code, const std::filesystem::path& file, std::string_view action);

/// Keeps FFmpeg from printing: what goes wrong reaches the user as an error or a message of ours.
void silence_log();

/// How many errors demuxers have logged on this thread. Some skip damaged data and report it in no
/// other way.
unsigned demuxer_errors_logged();

}  // namespace stereofuse::ffmpeg
