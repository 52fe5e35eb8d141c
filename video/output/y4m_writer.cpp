// YUV4MPEG2 is one line of header, then for each frame the line "FRAME" and its three planes
// without padding, deep samples as little-endian words. FFmpeg's muxer would copy every frame
// through its buffer; here the kernel gathers the rows from where they lie.

#include "video/output/y4m_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <bit>
#include <optional>
#include <string_view>
#include <vector>

#include "core/files/file_descriptor.hpp"

namespace stereofuse {
namespace {

static_assert(std::endian::native == std::endian::little);

using Piece = std::span<const std::uint8_t>;

Piece bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string chroma_tag(const PixelFormat& format) {
  std::string ratio = format.subsampling == Subsampling::s420   ? "420"
                      : format.subsampling == Subsampling::s422 ? "422"
                                                                : "444";
  if (format.depth > 8) {
    return fmt::format("{}p{}", ratio, format.depth);
  }
  if (format.subsampling != Subsampling::s420) {
    return ratio;
  }
  return ratio + (format.siting == ChromaSiting::left     ? "mpeg2"
                  : format.siting == ChromaSiting::centre ? "jpeg"
                                                          : "paldv");
}

std::string header_of(const PictureSpec& picture) {
  return fmt::format("YUV4MPEG2 W{} H{} F{}:{} Ip A{}:{} C{} XCOLORRANGE={}\n", picture.size.width,
                     picture.size.height, picture.frame_rate.numerator,
                     picture.frame_rate.denominator, picture.pixel_aspect.numerator,
                     picture.pixel_aspect.denominator, chroma_tag(picture.format),
                     picture.format.range == Range::full ? "FULL" : "LIMITED");
}

class Y4mWriter final : public PictureSink {
 public:
  /// Without a `file`, writes to standard output.
  Y4mWriter(const PendingFile* file, const PictureSpec& picture)
      : name_(file != nullptr ? file->target() : "standard output") {
    if (file != nullptr) {
      file_.emplace(file->path(), O_WRONLY);
    } else {
      // Standard output may be a file on a share too, and closing a copy brings out its errors.
      file_.emplace(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
    }
    const std::string header = header_of(picture);
    put({bytes_of(header)});
  }

  void write(std::span<const Frame> pictures) override {
    const Frame& frame = pictures.front();
    std::vector<Piece> pieces{bytes_of("FRAME\n")};
    for (int p = 0; p < 3; ++p) {
      const auto [width, height] = frame.plane_size(p);
      const std::ptrdiff_t row_bytes = std::ptrdiff_t{width} * frame.format().bytes_per_sample();
      const int rows_a_piece = frame.plane(p).stride == row_bytes ? height : 1;
      for (int y = 0; y < height; y += rows_a_piece) {
        pieces.emplace_back(frame.plane(p).row<std::uint8_t>(y), row_bytes * rows_a_piece);
      }
    }
    put(pieces);
  }

  void finish() override { file_->close_written(name_); }

 private:
  void put(const std::vector<Piece>& pieces) const { write_all(file_->number(), pieces, name_); }

  std::filesystem::path name_;
  std::optional<FileDescriptor> file_;
};

}  // namespace

std::unique_ptr<PictureSink> open_y4m_writer(const PendingFile& file, const PictureSpec& picture) {
  return std::make_unique<Y4mWriter>(&file, picture);
}

std::unique_ptr<PictureSink> open_y4m_pipe(const PictureSpec& picture) {
  // The usual 64 KiB would wake the reader a hundred times a frame. Failing harms nothing.
  fcntl(STDOUT_FILENO, F_SETPIPE_SZ, 1 << 20);
  return std::make_unique<Y4mWriter>(nullptr, picture);
}

}  // namespace stereofuse
