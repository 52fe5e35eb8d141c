#include "video/ffmpeg/input_file.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/joined_ranges.hpp"
#include "video/limits.hpp"
#include "video/metadata/file_bytes.hpp"

namespace stereofuse::ffmpeg {
namespace {

namespace fs = std::filesystem;

/// Demuxers whose files only name other files, streams or scripts.
constexpr std::array<std::string_view, 9> playlist_formats{
    "concat", "hls", "dash", "imf", "sdp", "rtsp", "vobsub", "avisynth", "vapoursynth"};
/// Demuxers that would draw any text file as a picture.
constexpr std::array<std::string_view, 5> text_formats{"tty", "bin", "xbin", "adf", "idf"};

constexpr const char* not_media = "not a video or a picture in any known format";

void require_readable_file(const fs::path& file) {
  std::error_code failure;
  const fs::file_status status = fs::status(file, failure);
  if (status.type() == fs::file_type::not_found) {
    throw FileError(file, "no such file");
  }
  if (failure) {
    throw FileError(file, "cannot open it: " + failure.message());
  }
  if (!fs::is_regular_file(status)) {
    throw FileError(file, "not a regular file; a pipe or a device cannot be read twice");
  }
  if (fs::file_size(file) == 0) {
    throw FileError(file, "the file is empty");
  }
}

const AVInputFormat* recognise(const fs::path& file, const std::string& url) {
  AVIOContext* opened = nullptr;
  check(avio_open(&opened, url.c_str(), AVIO_FLAG_READ), file, "open it");
  const Handle<AVIOContext, avio_closep> stream(opened);
  // Only the extension is shown: FFmpeg would take a % or a * in a name for a pattern.
  const std::string hint = "file" + file.extension().string();
  const AVInputFormat* format = nullptr;
  if (av_probe_input_buffer2(stream.get(), &format, hint.c_str(), nullptr, 0, 0) < 0 ||
      std::ranges::count(text_formats, format->name) > 0) {
    throw FileError(file, not_media);
  }
  if (std::ranges::count(playlist_formats, format->name) > 0) {
    throw FileError(file, "a playlist is not followed; name the recording itself");
  }
  return format;
}

/// The second field of an ISO media file names its first box.
bool starts_as_iso_media(const fs::path& file) {
  const std::vector<std::uint8_t> bytes = read_file_part(file, 4, 4);
  const std::string box(bytes.begin(), bytes.end());
  return box == "ftyp" || box == "mdat" || box == "wide" || box == "moov";
}

[[noreturn]] void explain_failure(const fs::path& file, int code) {
  check_picture_size(refused_picture_size(), file);
  if (code == AVERROR_EOF || (code == AVERROR_INVALIDDATA && starts_as_iso_media(file))) {
    throw FileError(file, "the file ends before its index; was the recording or the copy cut off?");
  }
  throw FileError(file,
                  code == AVERROR_INVALIDDATA ? not_media : "cannot read it: " + error_text(code));
}

}  // namespace

void close_input(AVFormatContext** input) {
  const JoinedRanges own_bytes(((*input)->flags & AVFMT_FLAG_CUSTOM_IO) != 0 ? (*input)->pb
                                                                             : nullptr);
  avformat_close_input(input);
}

InputHandle open_header(const fs::path& file, std::span<const FileRange> ranges) {
  silence_log();
  require_readable_file(file);
  const std::string url = "file:" + file.string();
  const AVInputFormat* format = recognise(file, url);
  Dictionary options;
  options.set("protocol_whitelist", "file");
  options.set("pattern_type", "none");
  JoinedRanges own_bytes = ranges.empty() ? nullptr : join_ranges(ranges);
  AVFormatContext* context = allocated(avformat_alloc_context());
  context->pb = own_bytes.get();
  if (const int code = avformat_open_input(&context, url.c_str(), format, options.address());
      code < 0) {
    explain_failure(file, code);
  }
  std::ignore = own_bytes.release();
  return InputHandle(context);
}

void analyse_streams(AVFormatContext& input, const fs::path& file) {
  // Probing decodes a picture of each stream, so it too must keep to the limit on size.
  const std::string max_pixels = std::to_string(max_picture_pixels);
  std::vector<AVDictionary*> options(input.nb_streams, nullptr);
  for (AVDictionary*& stream_options : options) {
    av_dict_set(&stream_options, "max_pixels", max_pixels.c_str(), 0);
    av_dict_set(&stream_options, "skip_loop_filter", "all", 0);
  }
  input.max_analyze_duration = std::int64_t{2} * AV_TIME_BASE;
  const int code = avformat_find_stream_info(&input, options.data());
  for (AVDictionary*& stream_options : options) {
    av_dict_free(&stream_options);
  }
  if (code < 0) {
    explain_failure(file, code);
  }
}

InputHandle open_input(const fs::path& file, std::span<const FileRange> ranges) {
  InputHandle input = open_header(file, ranges);
  analyse_streams(*input, file);
  return input;
}

bool is_iso_media(const AVFormatContext& input) {
  return std::string_view(input.iformat->name).starts_with("mov,");
}

bool is_matroska(const AVFormatContext& input) {
  return std::string_view(input.iformat->name).starts_with("matroska");
}

}  // namespace stereofuse::ffmpeg
