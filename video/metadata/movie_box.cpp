#include "video/metadata/movie_box.hpp"

#include "video/metadata/byte_view.hpp"
#include "video/metadata/file_bytes.hpp"

namespace stereofuse {

MovieBox read_movie_box(const std::filesystem::path& file) {
  constexpr std::uint64_t max_bytes = 256 << 20;
  constexpr int max_boxes = 64;
  constexpr std::size_t long_header_bytes = 16;
  std::uint64_t at = 0;
  for (int box = 0; box < max_boxes; ++box) {
    const std::vector<std::uint8_t> bytes = read_file_part(file, at, long_header_bytes);
    if (bytes.size() < long_header_bytes) {
      break;
    }
    const ByteView header(bytes);
    const std::uint64_t length =
        header.u32(0) == 1 ? std::uint64_t{header.u32(8)} << 32 | header.u32(12) : header.u32(0);
    if (header.from(4).starts_with("moov") && length - 8 <= max_bytes) {
      return {at, read_file_part(file, at + 8, length - 8)};
    }
    at += length;
  }
  return {};
}

}  // namespace stereofuse
