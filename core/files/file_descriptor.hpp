#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "core/error.hpp"

namespace stereofuse {

/// An existing file, opened with the flags of open(2) and closed with this object.
class FileDescriptor {
 public:
  FileDescriptor(const std::filesystem::path& file, int flags);
  /// Takes over one that is open.
  explicit FileDescriptor(int number) : number_(number) {}
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor();

  [[nodiscard]] int number() const { return number_; }

  /// Closes a file that was written. A network share may tell only now that it is full. Errors
  /// speak of `name`.
  void close_written(const std::filesystem::path& name);

 private:
  int number_;
};

/// "FILE: cannot write: cause", for an errno value.
FileError write_error(const std::filesystem::path& file, int error_number);

/// Writes the pieces one after another from where they lie. Errors speak of `name`.
void write_all(int descriptor, std::span<const std::span<const std::uint8_t>> pieces,
               const std::filesystem::path& name);

}  // namespace stereofuse
