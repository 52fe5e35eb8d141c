#include "batch/finding/card_scan.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string_view>

#include "core/files/pending_file.hpp"
#include "core/text/name_order.hpp"
#include "video/input/source_files.hpp"
#include "video/metadata/raw_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

bool is_side_folder(const fs::path& folder) {
  constexpr auto names = std::to_array<std::string_view>(
      {"proxy", "proxies", "thmbnl", "thm", "thumbnails", "avchdtn", "icon", "__macosx", "@eadir",
       "$recycle.bin", "system volume information", "lost+found"});
  const std::string name = lower_case(folder.filename());
  // Sony keeps its proxies in M4ROOT/SUB or XDROOT/Sub.
  return std::ranges::count(names, name) > 0 ||
         (name == "sub" && lower_case(folder.parent_path().filename()).ends_with("root"));
}

std::optional<Clip::Kind> kind_of(const fs::path& file) {
  const std::string stem = lower_case(file.stem());
  if (stem.ends_with("proxy") && stem.find_last_of("_-. ") == stem.size() - 6) {
    return std::nullopt;
  }
  if (has_video_extension(file)) {
    return Clip::Kind::video;
  }
  if (has_picture_extension(file) || extension_of(file) == ".mpo") {
    return Clip::Kind::picture;
  }
  return is_raw_name(file) ? std::optional(Clip::Kind::raw) : std::nullopt;
}

/// Drops each JPEG that a camera wrote beside a video, a RAW file or an MPO of the same name.
void drop_companions(std::vector<Clip>& clips) {
  const auto is_jpeg = [](const Clip& clip) {
    const std::string extension = extension_of(clip.source);
    return extension == ".jpg" || extension == ".jpeg";
  };
  std::set<std::string> originals;
  for (const Clip& clip : clips) {
    if (clip.kind != Clip::Kind::picture || extension_of(clip.source) == ".mpo") {
      originals.insert(lower_case(clip.source.stem()));
    }
  }
  std::erase_if(clips, [&](const Clip& clip) {
    return is_jpeg(clip) && originals.contains(lower_case(clip.source.stem()));
  });
}

class Scan {
 public:
  Scan(const Exclusion& is_excluded, std::vector<UnpairedFile>& unpaired)
      : is_excluded_(is_excluded), unpaired_(unpaired) {}

  void add_root(const fs::path& root, std::size_t number) {
    root_ = number;
    std::error_code failure;
    if (fs::is_directory(root, failure)) {
      add_folder(root, {});
    } else if (failure) {
      throw FileError(root, "cannot list the folder: " + failure.message());
    } else {
      add_file(root, root.filename(), clips_);
    }
  }

  std::vector<Clip> take_clips() { return std::move(clips_); }

 private:
  void add_file(const fs::path& file, const fs::path& place, std::vector<Clip>& clips) {
    const std::optional<Clip::Kind> kind = kind_of(file);
    if (!kind || is_excluded_(file)) {
      return;
    }
    std::error_code failure;
    const std::uintmax_t bytes = fs::file_size(file, failure);
    if (failure) {
      unpaired_.push_back({file, "cannot read it: " + failure.message()});
    } else {
      clips.push_back({file, {file}, *kind, root_, place, bytes});
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): as deep as the folders are.
  void add_folder(const fs::path& folder, const fs::path& place) {
    if (seen_.contains(folder)) {  // Through a link, or named twice.
      return;
    }
    seen_.add(folder);
    std::vector<fs::path> names;
    std::error_code failure;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, failure)) {
      if (!entry.path().filename().native().starts_with('.')) {
        names.push_back(entry.path().filename());
      }
    }
    if (failure) {
      unpaired_.push_back({folder, "cannot list the folder: " + failure.message()});
    }
    sort_by_numbers(names);
    std::vector<Clip> own;
    for (const fs::path& name : names) {
      if (const fs::path path = folder / name; !fs::is_directory(path, failure)) {
        add_file(path, place / name, own);
      } else if (!is_side_folder(path) && !is_excluded_(path)) {
        add_folder(path, place / name);
      }
    }
    drop_companions(own);
    std::ranges::move(own, std::back_inserter(clips_));
  }

  const Exclusion& is_excluded_;
  std::vector<UnpairedFile>& unpaired_;
  std::size_t root_ = 0;
  FileSet seen_;
  std::vector<Clip> clips_;
};

}  // namespace

std::vector<Clip> scan_cards(std::span<const fs::path> roots, const Exclusion& is_excluded,
                             std::vector<UnpairedFile>& unpaired) {
  Scan scan(is_excluded, unpaired);
  for (std::size_t root = 0; root < roots.size(); ++root) {
    scan.add_root(roots[root], root);
  }
  return scan.take_clips();
}

}  // namespace stereofuse
