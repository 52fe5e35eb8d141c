#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace stereofuse {

/// The files that one name on the command line stands for, in the order they are shown.
struct SourceFiles {
  enum class Kind {
    single,    ///< A video or a still.
    chapters,  ///< Videos that follow one another.
    sequence,  ///< A picture for each frame.
  };
  Kind kind = Kind::single;
  std::vector<std::filesystem::path> files;
  /// For a sequence, each file's frame, from 0. A number is skipped where a file is missing.
  std::vector<std::int64_t> frames;
};

/// Resolves a file, a folder of frames or of chapters, or, where no file has the name, a pattern
/// such as %04d.png or chapters joined as a.mp4+b.mp4. With `follow_chapters`, the first chapter of
/// a GoPro recording brings the others. A name that matches nothing comes back as a single file.
SourceFiles find_source_files(const std::filesystem::path& name, bool follow_chapters);

// These go by the extension. A RAW file is neither.
bool has_picture_extension(const std::filesystem::path& file);
bool has_video_extension(const std::filesystem::path& file);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& file);

}  // namespace stereofuse
