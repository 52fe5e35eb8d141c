#pragma once

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>

namespace stereofuse::test {

/// Stores a fuzzer's input for a reader that opens its file itself, in a folder that lasts as long
/// as the process.
inline std::filesystem::path fuzzed_file(const std::filesystem::path& name,
                                         std::span<const std::uint8_t> bytes) {
  static const struct Folder {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("stereofuse-fuzz-" + std::to_string(getpid()));
    ~Folder() {
      std::error_code ignored;
      remove_all(path, ignored);
    }
  } folder;
  std::filesystem::path file = folder.path / name;
  create_directories(file.parent_path());
  remove(file);  // ext4 goes to the disk for a file that is cut short and written again.
  std::ofstream(file, std::ios::binary)
      .write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  return file;
}

}  // namespace stereofuse::test
