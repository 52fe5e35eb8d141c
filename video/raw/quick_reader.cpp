#include "video/raw/quick_reader.hpp"

#include <bit>
#include <climits>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

namespace stereofuse {

#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
QuickReader::QuickReader() = default;
#else
QuickReader::QuickReader() : LibRaw(LIBRAW_OPIONS_NO_MEMERR_CALLBACK) {}
#endif

int QuickReader::unpack_quickly() {
  if (!holds_plain_words()) {
    return unpack();
  }
  const auto own_decoder =
      std::exchange(load_raw, static_cast<void (LibRaw::*)()>(&QuickReader::load_plain_words));
  const int status = unpack();
  load_raw = own_decoder;  // LibRaw's later steps go by it.
  return status;
}

bool QuickReader::holds_plain_words() {
  constexpr short native_order = std::endian::native == std::endian::little ? 0x4949 : 0x4D4D;
  const auto& stored = libraw_internal_data.unpacker_data;
  return std::string_view(unpack_function_name()) == "packed_dng_load_raw()" &&
         imgdata.idata.filters != 0 && stored.tiff_samples == 1 && stored.tiff_bps == 16 &&
         stored.order == native_order && stored.tile_length >= INT_MAX;
}

void QuickReader::load_plain_words() {
  const int width = imgdata.sizes.raw_width;
  for (std::ptrdiff_t y = 0; y < imgdata.sizes.raw_height; ++y) {
    const std::span row(imgdata.rawdata.raw_image + y * width, width);
    if (libraw_internal_data.internal_data.input->read(row.data(), 2, width) < width) {
      throw LIBRAW_EXCEPTION_IO_EOF;
    }
    for (std::uint16_t& code : row) {
      code = imgdata.color.curve[code];
    }
  }
}

}  // namespace stereofuse
