#include <gmock/gmock.h>
#include <tiffio.h>

#include <cstring>

#include "core/colour/lab.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {
namespace {

struct TiffKind {
  const char* mode = "w";
  int compression = COMPRESSION_NONE;
  int bits = 8;  ///< 32 are a float.
  bool is_tiled = false;
  bool is_planar = false;
  int photometric = PHOTOMETRIC_RGB;
};

constexpr Size tiff_size{88, 56};

void append_card_sample(std::string& block, int x, int y, int channel, int bits) {
  const int code = (y < tiff_size.height / 2 ? (x < tiff_size.width / 2 ? card_red : card_green)
                                             : card_blue)[channel];
  const float light = linear_from_srgb(Rgb::grey(static_cast<float>(code) / 255)).g;
  if (bits == 32) {
    block.append(reinterpret_cast<const char*>(&light), sizeof light);
  } else {
    block.append(bits / 8, static_cast<char>(code));
  }
}

void write_card_tiff(const char* name, const TiffKind& kind) {
  const std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff(TIFFOpen(name, kind.mode), TIFFClose);
  const Size block = kind.is_tiled ? Size{32, 32} : Size{tiff_size.width, 16};
  const auto set = [&](ttag_t tag, int value) { TIFFSetField(tiff.get(), tag, value); };
  set(TIFFTAG_IMAGEWIDTH, tiff_size.width);
  set(TIFFTAG_IMAGELENGTH, tiff_size.height);
  set(TIFFTAG_SAMPLESPERPIXEL, 3);
  set(TIFFTAG_BITSPERSAMPLE, kind.bits);
  set(TIFFTAG_SAMPLEFORMAT, kind.bits == 32 ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
  set(TIFFTAG_PLANARCONFIG, kind.is_planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
  set(TIFFTAG_COMPRESSION, kind.compression);
  set(TIFFTAG_PHOTOMETRIC, kind.photometric);
  set(kind.is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, block.height);
  if (kind.is_tiled) {
    set(TIFFTAG_TILEWIDTH, block.width);
  }
  if (kind.photometric == PHOTOMETRIC_YCBCR) {
    set(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }
  const int planes = kind.is_planar ? 3 : 1;
  const int across = (tiff_size.width + block.width - 1) / block.width;
  const int down = (tiff_size.height + block.height - 1) / block.height;
  for (int n = 0; n < planes * down * across; ++n) {
    const int top = n / across % down * block.height;
    const int rows = kind.is_tiled ? block.height : std::min(block.height, tiff_size.height - top);
    std::string bytes;
    for (int sample = 0; sample < rows * block.width * 3; sample += planes) {
      append_card_sample(bytes, n % across * block.width + sample / 3 % block.width,
                         top + sample / 3 / block.width,
                         kind.is_planar ? n / across / down : sample % 3, kind.bits);
    }
    (kind.is_tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff.get(), n, bytes.data(),
                                                                   std::ssize(bytes));
  }
}

using Tiff = CardTest;

TEST_F(Tiff, IsReadHoweverItIsStored) {
  for (int n = 0;
       const TiffKind& kind : {
           TiffKind{.compression = COMPRESSION_LZW, .is_tiled = true},
           TiffKind{.mode = "wb", .bits = 16, .is_tiled = true, .is_planar = true},
           TiffKind{.mode = "w8", .compression = COMPRESSION_ADOBE_DEFLATE, .bits = 16},
           TiffKind{.bits = 32, .is_planar = true},
           TiffKind{.compression = COMPRESSION_JPEG},
           TiffKind{
               .compression = COMPRESSION_JPEG, .is_tiled = true, .photometric = PHOTOMETRIC_YCBCR},
       }) {
    write_card_tiff("a.tif", kind);
    const Video video = read({{"a.tif", "a.tif"}});
    EXPECT_EQ(video.first(0).size(), tiff_size);
    EXPECT_EQ(video.views[0].info.format.depth, std::min(kind.bits, 16));
    EXPECT_TRUE(shows_card(video.first(0), kind.compression == COMPRESSION_JPEG ? 5 : 1))
        << "kind " << n;
    ++n;
  }
}

TEST_F(Tiff, WithDamagedDataIsRefused) {
  write_card_tiff("a.tif", {.compression = COMPRESSION_ADOBE_DEFLATE});
  save("a.tif", load("a.tif").replace(8, 20, 20, 'x'));
  EXPECT_THAT(refusal({{"a.tif", "a.tif"}}),
              testing::HasSubstr("a.tif: the picture cannot be decoded"));
}

}  // namespace
}  // namespace stereofuse::test
