#include "video/raw/file_bytes.hpp"

#include <climits>
#include <fstream>

#include "core/error.hpp"

namespace stereofuse {

void check_regular_file(const std::filesystem::path& file) {
  std::error_code failure;
  const std::filesystem::file_type type = std::filesystem::status(file, failure).type();
  if (type == std::filesystem::file_type::not_found) {
    throw FileError(file, "no such file");
  }
  if (!failure && type != std::filesystem::file_type::regular) {
    throw FileError(file, "not an ordinary file");
  }
  if (failure || !std::ifstream(file)) {
    throw FileError(file, "cannot open it; is reading it permitted?");
  }
}

std::vector<std::uint8_t> read_file_bytes(const std::filesystem::path& file) {
  check_regular_file(file);
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (size > INT_MAX) {
    throw FileError(file, "a still is limited to 2 GiB");
  }
  std::vector<std::uint8_t> bytes(size);
  if (!std::ifstream(file, std::ios::binary)
           .read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes))) {
    throw FileError(file, "cannot read it to its end");
  }
  return bytes;
}

}  // namespace stereofuse
