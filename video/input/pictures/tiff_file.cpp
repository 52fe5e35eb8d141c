#include "video/input/pictures/tiff_file.hpp"

#include <fmt/format.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <vector>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/limits.hpp"
#include "video/metadata/exif.hpp"
#include "video/metadata/file_bytes.hpp"

namespace stereofuse {
namespace {

/// An open file, which keeps LibTIFF from printing and remembers its first complaint.
class TiffFile {
 public:
  explicit TiffFile(std::filesystem::path file) : path_(std::move(file)) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
        ffmpeg::allocated(TIFFOpenOptionsAlloc()), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), max_block_bytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), remember, &complaint_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), remember, nullptr);
    tiff_.reset(TIFFOpenExt(path_.c_str(), "rm", options.get()));
    require(tiff_ != nullptr);
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  static constexpr tmsize_t max_block_bytes = tmsize_t{1} << 31;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }

  template <typename Value = std::uint16_t>
  [[nodiscard]] Value field(ttag_t tag) const {
    Value value{};
    TIFFGetFieldDefaulted(get(), tag, &value);
    return value;
  }

  [[nodiscard]] int length(ttag_t tag) const {
    return static_cast<int>(std::min<std::uint32_t>(field<std::uint32_t>(tag), INT_MAX));
  }

  void require(bool is_done) const {
    if (!is_done) {
      throw FileError(path_,
                      fmt::format("the picture cannot be decoded; it is damaged or cut off ({})",
                                  complaint_.data()));
    }
  }

  [[noreturn]] void refuse(const std::string& kind) const {
    throw FileError(
        path_, fmt::format("a TIFF of {} cannot be read; save it as 8-bit or 16-bit RGB", kind));
  }

 private:
  using Complaint = std::array<char, 200>;

  static int remember(TIFF* /*tiff*/, void* place, const char* /*module*/, const char* format,
                      va_list arguments) {
    if (auto* complaint = static_cast<Complaint*>(place);
        complaint != nullptr && complaint->front() == '\0') {
      std::vsnprintf(complaint->data(), complaint->size(), format, arguments);
    }
    return 1;
  }

  std::filesystem::path path_;
  Complaint complaint_{};
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

float from_half_float(std::uint16_t half) {
  const int exponent = half >> 10 & 0x1F;
  const auto size = static_cast<float>(
      std::ldexp((half & 0x3FF) + (exponent > 0 ? 0x400 : 0), std::max(exponent, 1) - 25));
  return half >> 15 != 0 ? -size : size;
}

/// How one sample is stored, in the machine's byte order.
struct TiffCoding {
  int bits = 8;
  bool is_float = false;
  bool is_inverted = false;

  [[nodiscard]] bool is_readable() const {
    return is_float ? bits == 16 || bits == 32 || bits == 64
                    : (bits >= 1 && bits <= 16) || bits == 32;
  }

  /// From 0 to 1.
  [[nodiscard]] float value(const std::uint8_t* row, std::size_t index) const {
    const float stored =
        is_float ? real(row, index)
                 : code(row, index) / static_cast<float>((std::uint64_t{1} << bits) - 1);
    const float bounded = stored > 0 ? std::min(stored, 1.F) : 0;
    return is_inverted ? 1 - bounded : bounded;
  }

 private:
  template <typename Word>
  static Word word(const std::uint8_t* row, std::size_t index) {
    Word value{};
    std::memcpy(&value, row + index * sizeof value, sizeof value);
    return value;
  }

  [[nodiscard]] float real(const std::uint8_t* row, std::size_t index) const {
    if (bits == 64) {
      return static_cast<float>(std::clamp(word<double>(row, index), 0.0, 1.0));
    }
    return bits == 32 ? word<float>(row, index) : from_half_float(word<std::uint16_t>(row, index));
  }

  [[nodiscard]] float code(const std::uint8_t* row, std::size_t index) const {
    if (bits == 8 || bits == 16) {
      return bits == 8 ? row[index] : word<std::uint16_t>(row, index);
    }
    if (bits == 32) {
      return static_cast<float>(word<std::uint32_t>(row, index));
    }
    unsigned packed = 0;
    for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
      packed = packed << 1 | (row[bit / 8] >> (7 - bit % 8) & 1U);
    }
    return static_cast<float>(packed);
  }
};

/// Red, green and blue among the planes of FFmpeg's planar RGB.
constexpr std::array rgb_planes{2, 0, 1};

void store_samples(const TiffCoding& coding, const std::uint8_t* from, std::size_t first,
                   std::size_t step, AVFrame& picture, int plane, Rect part) {
  std::uint8_t* row = picture.data[plane] + std::ptrdiff_t{part.y} * picture.linesize[plane];
  for (int x = 0; x < part.width; ++x) {
    const float value = coding.value(from, first + x * step);
    if (coding.is_float) {
      reinterpret_cast<float*>(row)[part.x + x] = value;
    } else if (coding.bits > 8) {
      reinterpret_cast<std::uint16_t*>(row)[part.x + x] =
          static_cast<std::uint16_t>(std::lrint(value * 65535));
    } else {
      row[part.x + x] = static_cast<std::uint8_t>(std::lrint(value * 255));
    }
  }
}

/// Decodes the first bytes of the strip or tile at the corner of `part`.
void read_block(const TiffFile& file, Rect part, std::uint16_t sample,
                std::span<std::uint8_t> bytes) {
  TIFF* const tiff = file.get();
  const tmsize_t wanted = std::ssize(bytes);
  const tmsize_t read =
      TIFFIsTiled(tiff) != 0
          ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, part.x, part.y, 0, sample),
                                bytes.data(), wanted)
          : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, part.y, sample), bytes.data(),
                                 wanted);
  file.require(read == wanted);
}

/// Reads grey or RGB samples at their full depth, from strips or tiles.
void read_samples(const TiffFile& tiff, const TiffCoding& coding, int colours, AVFrame& picture) {
  const bool is_tiled = TIFFIsTiled(tiff.get()) != 0;
  const Size block =
      is_tiled ? Size{tiff.length(TIFFTAG_TILEWIDTH), tiff.length(TIFFTAG_TILELENGTH)}
               : Size{picture.width, std::min(tiff.length(TIFFTAG_ROWSPERSTRIP), picture.height)};
  const bool is_planar = tiff.field(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const std::size_t step = is_planar ? 1 : tiff.field(TIFFTAG_SAMPLESPERPIXEL);
  const std::size_t row_bytes = (block.width * step * coding.bits + 7) / 8;
  tiff.require(block.area() > 0 &&
               row_bytes <= std::size_t{TiffFile::max_block_bytes} / block.height);
  // Not zeroed, so that a small file which claims a huge block costs no memory.
  const auto bytes = std::make_unique_for_overwrite<std::uint8_t[]>(row_bytes * block.height);
  const int planes = picture.data[1] != nullptr ? 3 : 1;

  for (int y = 0; y < picture.height; y += block.height) {
    for (int x = 0; x < picture.width; x += block.width) {
      const Rect part{x, y, std::min(block.width, picture.width - x),
                      std::min(block.height, picture.height - y)};
      for (int c = 0; c < planes; ++c) {
        const auto sample = static_cast<std::uint16_t>(c % colours);
        if (c == 0 || is_planar) {
          read_block(tiff, part, sample, {bytes.get(), row_bytes * part.height});
        }
        for (int row = 0; row < part.height; ++row) {
          store_samples(coding, &bytes[row * row_bytes], is_planar ? 0 : sample, step, picture,
                        planes == 3 ? rgb_planes[c] : 0, {x, y + row, part.width, 1});
        }
      }
    }
  }
}

/// LibTIFF turns palettes, Y'CbCr, CMYK and Lab into 8-bit RGB.
void read_as_rgb(const TiffFile& tiff, AVFrame& picture) {
  if (std::array<char, 1024> cause{}; TIFFRGBAImageOK(tiff.get(), cause.data()) == 0) {
    tiff.refuse(fmt::format("photometric interpretation {} at {} bits",
                            tiff.field(TIFFTAG_PHOTOMETRIC), tiff.field(TIFFTAG_BITSPERSAMPLE)));
  }
  std::vector<std::uint32_t> pixels(Size{picture.width, picture.height}.area());
  // Asked for the file's own orientation, it turns nothing.
  tiff.require(TIFFReadRGBAImageOriented(tiff.get(), picture.width, picture.height, pixels.data(),
                                         tiff.field(TIFFTAG_ORIENTATION), 1) != 0);
  for (int c = 0; c < 3; ++c) {
    for (std::ptrdiff_t y = 0; y < picture.height; ++y) {
      std::ranges::transform(
          std::span(pixels).subspan(y * picture.width, picture.width),
          picture.data[rgb_planes[c]] + y * picture.linesize[rgb_planes[c]],
          [c](std::uint32_t pixel) { return static_cast<std::uint8_t>(pixel >> 8 * c); });
    }
  }
}

AVPixelFormat layout_for(const TiffCoding& coding, int colours) {
  if (coding.is_float) {
    return AV_PIX_FMT_GBRPF32;
  }
  if (colours == 1) {
    return coding.bits > 8 ? AV_PIX_FMT_GRAY16 : AV_PIX_FMT_GRAY8;
  }
  return coding.bits > 8 ? AV_PIX_FMT_GBRP16 : AV_PIX_FMT_GBRP;
}

}  // namespace

bool is_tiff_file(const std::filesystem::path& file) {
  using namespace std::string_view_literals;
  const std::vector<std::uint8_t> bytes = read_file_part(file, 0, 4);
  const std::string start(bytes.begin(), bytes.end());
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

Orientation tiff_orientation(const std::filesystem::path& file) {
  return orientation_by_code(TiffFile(file).field(TIFFTAG_ORIENTATION));
}

ffmpeg::FrameHandle decode_tiff(const std::filesystem::path& file) {
  const TiffFile tiff(file);
  const Size size{tiff.length(TIFFTAG_IMAGEWIDTH), tiff.length(TIFFTAG_IMAGELENGTH)};
  check_picture_size(size, file);
  if (const std::uint16_t compression = tiff.field(TIFFTAG_COMPRESSION);
      TIFFIsCODECConfigured(compression) == 0) {
    tiff.refuse(fmt::format("compression {}", compression));
  }
  const int meaning = tiff.field(TIFFTAG_PHOTOMETRIC);
  const int number_format = tiff.field(TIFFTAG_SAMPLEFORMAT);
  const TiffCoding coding{tiff.field(TIFFTAG_BITSPERSAMPLE), number_format == SAMPLEFORMAT_IEEEFP,
                          meaning == PHOTOMETRIC_MINISWHITE};
  const int colours = meaning == PHOTOMETRIC_RGB ? 3 : 1;
  const bool is_plain = meaning <= PHOTOMETRIC_RGB;
  if (is_plain && (!coding.is_readable() || number_format == SAMPLEFORMAT_INT)) {
    tiff.refuse(fmt::format("{}{}-bit samples", number_format == SAMPLEFORMAT_INT ? "signed " : "",
                            coding.bits));
  }
  tiff.require(size.area() > 0 && tiff.field(TIFFTAG_SAMPLESPERPIXEL) >= colours);

  ffmpeg::FrameHandle picture = ffmpeg::new_frame();
  picture->width = size.width;
  picture->height = size.height;
  picture->format = is_plain ? layout_for(coding, colours) : AV_PIX_FMT_GBRP;
  ffmpeg::check(av_frame_get_buffer(picture.get(), 0), file, "hold its picture");
  if (is_plain) {
    read_samples(tiff, coding, colours, *picture);
  } else {
    read_as_rgb(tiff, *picture);
  }
  std::uint32_t profile_bytes = 0;
  if (void* profile = nullptr;
      TIFFGetField(tiff.get(), TIFFTAG_ICCPROFILE, &profile_bytes, &profile) != 0) {
    std::memcpy(ffmpeg::allocated(
                    av_frame_new_side_data(picture.get(), AV_FRAME_DATA_ICC_PROFILE, profile_bytes))
                    ->data,
                profile, profile_bytes);
  }
  return picture;
}

}  // namespace stereofuse
