#include "video/input/source_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstring>
#include <numeric>
#include <optional>
#include <string_view>

#include "core/error.hpp"
#include "core/frame_pattern.hpp"
#include "video/raw/raw_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;
using Kind = SourceFiles::Kind;

constexpr const char* digits = "0123456789";
constexpr std::size_t most_digits = 18;
constexpr auto picture_extensions = std::to_array<std::string_view>(
    {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".dpx", ".exr", ".webp", ".ppm", ".pgm",
     ".tga", ".jp2", ".jps", ".pns"});
constexpr auto video_extensions = std::to_array<std::string_view>(
    {".mp4", ".mov", ".mkv", ".mts", ".m2ts", ".ts", ".avi", ".mxf", ".m4v", ".webm", ".dv"});

bool is_present(const fs::path& path) {
  std::error_code failure;
  return fs::status(path, failure).type() != fs::file_type::not_found;
}

bool is_number(std::string_view text) {
  return !text.empty() && text.size() <= most_digits &&
         text.find_first_not_of(digits) == std::string_view::npos;
}

/// The folder's visible files, with the numbers in their names in order: 9 before 10.
std::vector<fs::path> files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code failure;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(folder.empty() ? "." : folder, failure)) {
    if (const fs::path name = entry.path().filename();
        !name.native().starts_with('.') && !entry.is_directory()) {
      files.push_back(folder / name);
    }
  }
  if (failure) {
    throw FileError(folder, "cannot list the folder: " + failure.message());
  }
  // Each run of digits is padded to one width, so that text order is number order.
  const auto sort_key = [](const fs::path& file) {
    const std::string name = file.filename();
    std::string key;
    for (std::size_t at = 0; at < name.size();) {
      const std::size_t run = std::strspn(name.c_str() + at, digits);
      key += run > 0 ? fmt::format("{:0>24}", name.substr(at, run)) : name.substr(at, 1);
      at += std::max<std::size_t>(run, 1);
    }
    return std::pair(key, file);
  };
  std::vector<std::pair<std::string, fs::path>> keyed(files.size());
  std::ranges::transform(files, keyed.begin(), sort_key);
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, files.begin(), [](const auto& entry) { return entry.second; });
  return files;
}

/// The pattern around the last number in a file's stem.
FramePattern pattern_of(const fs::path& file) {
  const std::string stem = file.stem();
  const std::size_t end = stem.find_last_of(digits) + 1;
  const std::size_t begin = stem.substr(0, end).find_last_not_of(digits) + 1;
  return {stem.substr(0, begin), file.filename().string().substr(end)};
}

/// Frames follow the files' numbers, so that one lost file does not put the eyes out of step;
/// unless the names are not numbered alike or leave more gaps than files, as times of day would.
SourceFiles sequence_of(std::vector<fs::path> files, const FramePattern& pattern) {
  std::vector<std::int64_t> frames;
  std::int64_t step = 0;
  for (const fs::path& file : files) {
    const std::optional<std::int64_t> number = pattern.number_in(file);
    if (!number || (!frames.empty() && *number <= frames.back())) {
      break;
    }
    frames.push_back(*number);
    step = std::gcd(step, *number - frames.front());
  }
  if (frames.size() == files.size() && step > 0 &&
      (frames.back() - frames.front()) / step < 2 * std::ssize(files)) {
    std::ranges::transform(frames, frames.begin(), [first = frames.front(), step](std::int64_t n) {
      return (n - first) / step;
    });
  } else {
    frames.resize(files.size());
    std::iota(frames.begin(), frames.end(), 0);
  }
  return {Kind::sequence, std::move(files), std::move(frames)};
}

/// GoPro names a chapter GX or GH, its number from 01, and the recording's number. Older models
/// name the first GOPR and the later ones GP01 and on.
struct GoProName {
  std::string series;
  int chapter = 0;
  std::string recording;

  static std::optional<GoProName> of(const fs::path& file) {
    const std::string stem = file.stem();
    if (stem.size() != 8 || !is_number(stem.substr(4)) || extension_of(file) != ".mp4") {
      return std::nullopt;
    }
    if (stem.starts_with("GOPR")) {
      return GoProName{"GP", 0, stem.substr(4)};
    }
    const std::string series = stem.substr(0, 2);
    if ((series == "GX" || series == "GH" || series == "GP") && is_number(stem.substr(2, 2))) {
      return GoProName{series, std::stoi(stem.substr(2, 2)), stem.substr(4)};
    }
    return std::nullopt;
  }
  [[nodiscard]] bool is_first() const { return chapter == (series == "GP" ? 0 : 1); }
  [[nodiscard]] bool continues(const GoProName& other) const {
    return series == other.series && recording == other.recording;
  }
};

SourceFiles chapters_of(std::vector<fs::path> files) {
  return {files.size() > 1 ? Kind::chapters : Kind::single, std::move(files)};
}

/// Those of `files`, in order, that belong to the recording which `first` opens.
std::vector<fs::path> gopro_chapters(const GoProName& first, const std::vector<fs::path>& files) {
  std::vector<fs::path> chapters;
  for (const fs::path& file : files) {
    if (const auto name = GoProName::of(file); name && name->continues(first)) {
      if (name->chapter != first.chapter + std::ssize(chapters)) {
        throw FileError(file, "the chapter before this one is missing");
      }
      chapters.push_back(file);
    }
  }
  return chapters;
}

SourceFiles folder_contents(const fs::path& folder) {
  std::vector<fs::path> pictures;
  std::vector<fs::path> raws;
  std::vector<fs::path> videos;
  for (const fs::path& file : files_in(folder)) {
    if (std::ranges::count(picture_extensions, extension_of(file)) > 0) {
      pictures.push_back(file);
    } else if (std::ranges::count(video_extensions, extension_of(file)) > 0) {
      videos.push_back(file);
    } else if (is_raw_name(file)) {
      raws.push_back(file);
    }
  }
  if (raws.size() >= pictures.size()) {  // A camera may write a JPEG beside each RAW file.
    pictures = std::move(raws);
  }
  if (pictures.size() > videos.size()) {
    const FramePattern pattern = pattern_of(pictures.front());
    return sequence_of(std::move(pictures), pattern);
  }
  if (videos.empty()) {
    throw FileError(folder, "the folder holds no pictures or videos");
  }
  if (const auto first = GoProName::of(videos.front());
      first && gopro_chapters(*first, videos).size() != videos.size()) {
    throw FileError(folder, "the folder holds several recordings; name the first chapter of one");
  }
  return chapters_of(std::move(videos));
}

std::vector<fs::path> split_at_plus(const std::string& name) {
  std::vector<fs::path> parts;
  for (std::size_t begin = 0; begin <= name.size();) {
    const std::size_t end = std::min(name.find('+', begin), name.size());
    parts.emplace_back(name.substr(begin, end - begin));
    begin = end + 1;
  }
  return parts;
}

}  // namespace

std::string extension_of(const fs::path& file) {
  std::string extension = file.extension();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  return extension;
}

SourceFiles find_source_files(const fs::path& name, bool follow_chapters) {
  if (std::error_code failure; fs::is_directory(name, failure)) {
    return folder_contents(name);
  }
  if (is_present(name)) {
    const std::optional<GoProName> gopro = GoProName::of(name);
    return chapters_of(follow_chapters && gopro && gopro->is_first()
                           ? gopro_chapters(*gopro, files_in(name.parent_path()))
                           : std::vector{name});
  }
  if (const std::optional<FramePattern> pattern = FramePattern::parse(name)) {
    std::vector<fs::path> files = files_in(name.parent_path());
    std::erase_if(files, [&](const fs::path& file) { return !pattern->number_in(file); });
    if (files.empty()) {
      throw FileError(name, "no file has this name or fits it as a pattern");
    }
    return sequence_of(std::move(files), *pattern);
  }
  std::vector<fs::path> parts = split_at_plus(name);
  return chapters_of(is_present(parts.front()) ? std::move(parts) : std::vector{name});
}

}  // namespace stereofuse
