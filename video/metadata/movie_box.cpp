#include "video/metadata/movie_box.hpp"

#include <fstream>

#include "video/metadata/byte_view.hpp"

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

std::vector<std::uint8_t> read_file_part(const std::filesystem::path& file, std::uint64_t offset,
                                         std::size_t count) {
  std::error_code failure;
  const std::uint64_t size = file_size(file, failure);
  if (failure || offset > size) {  // Also for a pipe, which could not be opened without waiting.
    return {};
  }
  std::vector<std::uint8_t> bytes(std::min<std::uint64_t>(count, size - offset));
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(offset));
  bytes.resize(stream.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)).gcount());
  return bytes;
}

}  // namespace stereofuse
