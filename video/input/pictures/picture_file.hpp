#pragma once

#include <filesystem>
#include <string>

#include "video/ffmpeg/handles.hpp"
#include "video/metadata/picture_metadata.hpp"

namespace stereofuse {

/// Whether a file holds stills rather than video. Throws where it holds neither.
bool is_picture_file(const std::filesystem::path& file);

/// A file of one or more stills, in memory. `offset` is where a picture begins in it.
class PictureFile {
 public:
  explicit PictureFile(std::filesystem::path file);
  /// A JPEG that was taken out of the file `name`.
  PictureFile(std::span<const std::uint8_t> jpeg, std::filesystem::path name);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::string codec_name() const { return avcodec_get_name(codec_); }
  [[nodiscard]] PictureMetadata metadata(std::size_t offset = 0) const;
  /// Throws a `FileError` for a picture that is damaged, cut off or too large.
  [[nodiscard]] ffmpeg::FrameHandle decode(std::size_t offset = 0) const;

 private:
  [[nodiscard]] ByteView bytes_from(std::size_t offset) const;

  std::filesystem::path path_;
  AVCodecID codec_ = AV_CODEC_ID_NONE;
  ffmpeg::PacketHandle contents_ = ffmpeg::new_packet();
};

}  // namespace stereofuse
