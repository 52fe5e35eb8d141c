#include "video/input/pictures/picture_file.hpp"

#include <algorithm>
#include <climits>
#include <fstream>
#include <string_view>
#include <utility>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/input_file.hpp"
#include "video/input/decoding/decoder.hpp"
#include "video/input/pictures/heif_file.hpp"
#include "video/input/pictures/tiff_file.hpp"
#include "video/input/source_files.hpp"
#include "video/limits.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

/// The codec of a still; none for a video.
AVCodecID picture_codec(const fs::path& file) {
  const std::string extension = extension_of(file);

  if (is_tiff_file(file)) {
    return AV_CODEC_ID_TIFF;
  }
  const ffmpeg::InputHandle input = ffmpeg::open_header(file);
  const std::string_view demuxer = input->iformat->name;
  const bool is_still = demuxer == "image2" || demuxer == "mjpeg" || demuxer.ends_with("_pipe");
  if (!is_still || input->nb_streams == 0 || extension == ".mjpeg" || extension == ".mjpg") {
    return AV_CODEC_ID_NONE;
  }
  return input->streams[0]->codecpar->codec_id;
}

}  // namespace

bool is_picture_file(const fs::path& file) {
  return is_heif_file(file) || picture_codec(file) != AV_CODEC_ID_NONE;
}

PictureFile::PictureFile(fs::path file) : path_(std::move(file)), codec_(picture_codec(path_)) {
  if (codec_ == AV_CODEC_ID_NONE) {
    throw FileError(path_, "not a still picture");
  }
  const std::uintmax_t size = fs::file_size(path_);
  if (size > INT_MAX - AV_INPUT_BUFFER_PADDING_SIZE) {
    throw FileError(path_, "a still is limited to 2 GiB");
  }
  ffmpeg::check(av_new_packet(contents_.get(), static_cast<int>(size)), path_, "read it");
  if (!std::ifstream(path_, std::ios::binary)
           .read(reinterpret_cast<char*>(contents_->data), contents_->size)) {
    throw FileError(path_, "cannot read it to its end");
  }
  // FFmpeg knows a large JPEG only by its extension, which may be another format's.
  if (is_jpeg(bytes_from(0)) && codec_ != AV_CODEC_ID_JPEGLS) {
    codec_ = AV_CODEC_ID_MJPEG;
  }
}

PictureFile::PictureFile(std::span<const std::uint8_t> jpeg, fs::path name)
    : path_(std::move(name)), codec_(AV_CODEC_ID_MJPEG) {
  ffmpeg::check(av_new_packet(contents_.get(), static_cast<int>(jpeg.size())), path_, "read it");
  std::ranges::copy(jpeg, contents_->data);
}

ByteView PictureFile::bytes_from(std::size_t offset) const {
  if (std::cmp_greater_equal(offset, contents_->size)) {
    throw FileError(path_, "the file ends before a picture that its index names; was it cut off?");
  }
  return ByteView({contents_->data + offset, contents_->size - offset});
}

PictureMetadata PictureFile::metadata(std::size_t offset) const {
  PictureMetadata found = read_picture_metadata(bytes_from(offset));
  if (codec_ == AV_CODEC_ID_TIFF) {
    found.orientation = tiff_orientation(path_);  // A BigTIFF's too.
  }
  return found;
}

ffmpeg::FrameHandle PictureFile::decode(std::size_t offset) const {
  if (codec_ == AV_CODEC_ID_TIFF) {
    return decode_tiff(path_);
  }
  check_picture_size(metadata(offset).size.value_or(Size{}), path_);
  const ffmpeg::Handle<AVCodecParameters, avcodec_parameters_free> parameters(
      ffmpeg::allocated(avcodec_parameters_alloc()));
  parameters->codec_type = AVMEDIA_TYPE_VIDEO;
  parameters->codec_id = codec_;
  const ffmpeg::CodecHandle decoder = open_decoder(*parameters, 1, path_);
  const ffmpeg::PacketHandle packet(ffmpeg::allocated(av_packet_clone(contents_.get())));
  packet->data += offset;
  packet->size -= static_cast<int>(offset);
  packet->flags |= AV_PKT_FLAG_KEY;
  ffmpeg::FrameHandle picture = ffmpeg::new_frame();
  if (avcodec_send_packet(decoder.get(), packet.get()) < 0 ||
      avcodec_receive_frame(decoder.get(), picture.get()) < 0) {
    throw FileError(path_,
                    "the picture cannot be decoded; it is damaged, cut off or not a picture");
  }
  return picture;
}

}  // namespace stereofuse
