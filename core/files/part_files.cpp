#include "core/files/part_files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <string>

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view part_prefix = ".stereofuse-";
constexpr std::string_view part_suffix = ".part";

/// Stands for the host and its namespace of process numbers, outside which a number means nothing.
const std::string& machine_mark() {
  static const std::string mark = [] {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    std::error_code ignored;
    const std::string identity =
        host.data() + fs::read_symlink("/proc/self/ns/pid", ignored).string();
    return fmt::format("@{:016x}", std::hash<std::string>{}(identity));
  }();
  return mark;
}

bool is_orphaned_part(const fs::directory_entry& file) {
  const std::string name = file.path().filename();
  pid_t owner = 0;
  if (!name.starts_with(part_prefix) || !name.ends_with(part_suffix) ||
      std::from_chars(name.data() + part_prefix.size(), name.data() + name.size(), owner).ec !=
          std::errc{} ||
      owner <= 0) {
    return false;
  }
  if (name.find('@') != std::string::npos && name.find(machine_mark()) == std::string::npos) {
    std::error_code failure;
    const fs::file_time_type written = file.last_write_time(failure);
    return !failure && written < fs::file_time_type::clock::now() - std::chrono::days(30);
  }
  // In a container, every run may have the same number.
  return owner == getpid() || (kill(owner, 0) != 0 && errno == ESRCH);
}

}  // namespace

fs::path new_part_name(std::string_view infix) {
  static std::atomic<std::int64_t> names_used;
  return fmt::format("{}{}-{}{}{}{}", part_prefix, getpid(), names_used++, machine_mark(), infix,
                     part_suffix);
}

void remove_orphaned_parts(const fs::path& folder) {
  std::error_code failure;
  for (fs::directory_iterator file(folder, failure); file != fs::directory_iterator();
       file.increment(failure)) {
    if (is_orphaned_part(*file)) {
      unlink(file->path().c_str());
    }
  }
}

}  // namespace stereofuse
