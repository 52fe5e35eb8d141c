#include "core/files/storage_limits.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/resource.h>
#include <sys/statfs.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>

#include "core/error.hpp"
#include "core/files/part_files.hpp"

namespace stereofuse {
namespace {

/// The characters of a name that some file system may refuse, as many as fit in a part's name.
std::string unusual_characters(const std::string& name) {
  constexpr std::size_t max_bytes = 160;
  std::string unusual;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (unusual.size() >= max_bytes && !continues_character) {
      break;
    }
    if (std::isalnum(byte) == 0 && std::string_view("._-").find(letter) == std::string::npos) {
      unusual += letter;
    }
  }
  return unusual;
}

}  // namespace

void check_name_is_storable(const std::filesystem::path& destination,
                            const std::filesystem::path& target) {
  const std::string unusual = unusual_characters(destination.filename());
  if (unusual.empty()) {
    return;
  }
  // No call tells which characters a file system takes, so a hidden file tries them.
  const std::filesystem::path trial = destination.parent_path() / new_part_name(unusual);
  const int file = open(trial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (file >= 0) {
    close(file);
    unlink(trial.c_str());
  } else if (errno == EINVAL || errno == ENOENT || errno == EILSEQ) {
    throw FileError(target,
                    "its file system cannot store this name; cards and Windows shares take none "
                    R"(of " * : < > ? \ |)");
  }
}

std::optional<std::string> lack_of_room(const std::filesystem::path& target, double bytes,
                                        std::int64_t count) {
  constexpr double max_fat_bytes = 0xFFFFFFFF;
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
                      bytes > static_cast<double>(limit.rlim_cur)) {
    return "ulimit sets a file size limit of " + size_text(static_cast<double>(limit.rlim_cur));
  }
  std::error_code ignored;
  struct statfs disk{};
  if (statfs(weakly_canonical(absolute(target), ignored).parent_path().c_str(), &disk) != 0) {
    return std::nullopt;
  }
  if (disk.f_type == MSDOS_SUPER_MAGIC && bytes > max_fat_bytes) {
    return "FAT32 has a file size limit of 4 GiB";
  }
  const double free = static_cast<double>(geteuid() == 0 ? disk.f_bfree : disk.f_bavail) *
                      static_cast<double>(disk.f_frsize);
  if (disk.f_blocks > 0 && bytes * static_cast<double>(count) > free) {
    return fmt::format("its disk has only {} of space left", size_text(free));
  }
  return std::nullopt;
}

std::string size_text(double bytes) {
  if (bytes >= 1e9) {
    return fmt::format("{:.1f} GB", bytes / 1e9);
  }
  return bytes >= 1e6 ? fmt::format("{:.1f} MB", bytes / 1e6)
                      : fmt::format("{:.0f} kB", bytes / 1e3);
}

}  // namespace stereofuse
