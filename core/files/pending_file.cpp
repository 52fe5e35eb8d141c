#include "core/files/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

#include "core/error.hpp"
#include "core/files/file_descriptor.hpp"
#include "core/files/part_files.hpp"
#include "core/files/storage_limits.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr const char* already_exists = "already exists; `overwrite` replaces it";

/// The hidden files of this process that are neither committed nor removed yet.
struct Registry {
  std::mutex mutex;
  std::set<fs::path> files;
  std::set<fs::path> tidied_folders;
  bool abandoned = false;
};

Registry& registry() {
  static Registry instance;
  return instance;
}

/// Only the first time, when this process has no part there yet.
void tidy_folder(const fs::path& folder) {
  const std::scoped_lock lock(registry().mutex);
  if (registry().tidied_folders.insert(folder).second) {
    remove_orphaned_parts(folder);
  }
}

fs::path with_links_followed(const fs::path& target) {
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(target), error);
  if (error == std::errc::filename_too_long) {
    throw FileError(target, "its file system cannot store a name this long");
  }
  if (error) {
    throw write_error(target, error.value());
  }
  return resolved;
}

/// Returns 0 or an errno value.
int rename_unless_taken(const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) {
    return 0;
  }
  if (errno != EINVAL && errno != ENOSYS) {
    return errno;
  }
  // Network and FUSE file systems cannot test and rename in one step.
  if (access(to.c_str(), F_OK) == 0) {
    return EEXIST;
  }
  return std::rename(from.c_str(), to.c_str()) == 0 ? 0 : errno;
}

/// Returns 0 or an errno value.
int replace_durably(const fs::path& from, const fs::path& to) {
  std::error_code ignored;
  if (const fs::file_status earlier = fs::status(to, ignored); fs::exists(earlier)) {
    // A power cut must not leave an empty file in place of the earlier one.
    if (const FileDescriptor file(from, O_WRONLY); fdatasync(file.number()) != 0) {
      return errno;
    }
    fs::permissions(from, earlier.permissions(), ignored);
  }
  return std::rename(from.c_str(), to.c_str()) == 0 ? 0 : errno;
}

}  // namespace

void check_writable(const fs::path& target, IfExists if_exists, const FileSet& inputs) {
  std::error_code ignored;
  const fs::path destination = with_links_followed(target);
  if (const fs::file_status status = fs::symlink_status(destination, ignored); fs::exists(status)) {
    if (inputs.contains(destination)) {
      throw FileError(target, "is an input, and an input is never overwritten");
    }
    if (!fs::is_regular_file(status)) {
      throw FileError(target, "exists and is not a regular file");
    }
    if (if_exists == IfExists::refuse) {
      throw FileError(target, already_exists);
    }
  }
  if (!fs::is_directory(destination.parent_path(), ignored)) {
    throw FileError(target, "its folder does not exist");
  }
  if (access(destination.parent_path().c_str(), W_OK | X_OK) != 0) {
    throw write_error(target, errno);
  }
  tidy_folder(destination.parent_path());  // Before anyone asks how much room it has.
  check_name_is_storable(destination, target);
}

PendingFile::PendingFile(fs::path target, IfExists if_exists)
    : target_(std::move(target)),
      destination_(with_links_followed(target_)),
      if_exists_(if_exists) {
  tidy_folder(destination_.parent_path());
  Registry& pending = registry();
  const std::scoped_lock lock(pending.mutex);
  if (pending.abandoned) {
    throw Cancelled();
  }

  // Not mkstemp: its file would be private, whatever the umask allows.
  while (true) {
    temporary_ = destination_.parent_path() / new_part_name();
    const int file = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0) {
      close(file);
      break;
    }
    if (errno != EEXIST) {
      throw write_error(target_, errno);
    }
  }
  pending.files.insert(temporary_);
}

PendingFile::~PendingFile() {
  const std::scoped_lock lock(registry().mutex);
  if (registry().files.erase(temporary_) > 0) {
    unlink(temporary_.c_str());
  }
}

void PendingFile::append(std::span<const std::uint8_t> bytes) {
  FileDescriptor file(temporary_, O_WRONLY | O_APPEND);
  write_all(file.number(), {&bytes, 1}, target_);
  file.close_written(target_);
}

void PendingFile::commit() {
  const int error = if_exists_ == IfExists::replace ? replace_durably(temporary_, destination_)
                                                    : rename_unless_taken(temporary_, destination_);
  if (error != 0) {
    throw error == EEXIST ? FileError(target_, already_exists) : write_error(target_, error);
  }
  const std::scoped_lock lock(registry().mutex);
  registry().files.erase(temporary_);
}

void PendingFile::abandon_all() {
  Registry& pending = registry();
  const std::scoped_lock lock(pending.mutex);
  pending.abandoned = true;
  for (const fs::path& file : std::exchange(pending.files, {})) {
    unlink(file.c_str());
  }
}

}  // namespace stereofuse
