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

}  // namespace stereofuse::ffmpeg
