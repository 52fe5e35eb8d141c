#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include "core/files/file_set.hpp"

namespace stereofuse {

/// What to do where a file of the output's name is already there.
enum class IfExists { refuse, replace };

/// Throws a `FileError` unless `target` may be written: it is new or may be replaced, its folder
/// takes files of such a name, and it is none of `inputs`.
void check_writable(const std::filesystem::path& target, IfExists if_exists, const FileSet& inputs);

/// A file that takes its name only once it is whole. Until `commit` it is a hidden file beside its
/// target, and is removed if it is dropped; an earlier file of that name stays as it was.
class PendingFile {
 public:
  PendingFile(std::filesystem::path target, IfExists if_exists);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  /// The hidden file, empty at first, for a writer that opens files itself.
  [[nodiscard]] const std::filesystem::path& path() const { return temporary_; }

  void append(std::span<const std::uint8_t> bytes);
  void commit();

  /// Removes every pending file of the process and refuses new ones, for a program that is about to
  /// exit without unwinding.
  static void abandon_all();

 private:
  std::filesystem::path target_;
  std::filesystem::path destination_;  ///< `target_`, with links followed.
  std::filesystem::path temporary_;
  IfExists if_exists_;
};

inline void append_text(PendingFile& file, std::string_view text) {
  file.append({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
}

}  // namespace stereofuse
