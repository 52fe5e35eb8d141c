#include "batch/finding/card_scan.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <set>
#include <string_view>

#include "batch/state/batch_folder.hpp"
#include "core/files/file_set.hpp"
#include "core/text/name_order.hpp"
#include "video/input/source_files.hpp"
#include "video/metadata/raw_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

bool is_system_folder(const fs::path& folder) {
  const std::set<std::string> names{
      "icon", "__macosx", "@eadir", "$recycle.bin", "system volume information", "lost+found"};
  return names.contains(lower_case(folder.filename()));
}

bool is_side_folder(const fs::path& folder) {
  constexpr auto names = std::to_array<std::string_view>(
      {"proxy", "proxies", "thmbnl", "thm", "thumbnails", "avchdtn"});
  const std::string name = lower_case(folder.filename());
  // Sony keeps its proxies in M4ROOT/SUB or XDROOT/Sub.
  return std::ranges::count(names, name) > 0 ||
         (name == "sub" && lower_case(folder.parent_path().filename()).ends_with("root"));
}

bool is_side_file(const fs::path& file) {
  const std::string stem = lower_case(file.stem());
  const std::set<std::string> extensions{".lrv", ".lrf", ".thm"};
  return extensions.contains(extension_of(file)) ||
         (stem.ends_with("proxy") && stem.find_last_of("_-. ") == stem.size() - 6);
}

/// By the extension of a kind that is not read, or else by the first bytes.
bool looks_like_footage(const fs::path& file) {
  const std::set<std::string> extensions{
      ".360", ".3g2", ".3gp",  ".ari",  ".arx",  ".braw", ".cine", ".crm", ".flv",
      ".gif", ".gpr", ".h264", ".h265", ".hevc", ".insp", ".insv", ".jxl", ".mlv",
      ".mod", ".nev", ".ogv",  ".psd",  ".r3d",  ".ssif", ".tod",  ".vob", ".zraw"};
  std::string head(12, '\0');
  if (std::error_code unknown; fs::is_regular_file(file, unknown)) {
    std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  }
  return extensions.contains(extension_of(file)) ||
         (head.substr(4, 4) == "ftyp" && !head.ends_with("M4A ")) || head.ends_with("AVI ") ||
         head.ends_with("WEBP") ||
         std::ranges::any_of(
             std::array{"\xFF\xD8\xFF", "\x89PNG", "II*", "\x1A\x45\xDF\xA3", "\x06\x0E\x2B\x34"},
             [&](const char* magic) { return head.starts_with(magic); });
}

std::optional<Clip::Kind> kind_of(const fs::path& file) {
  if (has_video_extension(file)) {
    return Clip::Kind::video;
  }
  if (has_picture_extension(file) || extension_of(file) == ".mpo") {
    return Clip::Kind::picture;
  }
  return is_raw_name(file) ? std::optional(Clip::Kind::raw) : std::nullopt;
}

/// Drops each JPEG or HEIC that a camera wrote beside a video, a RAW file or an MPO of its name.
void drop_companions(std::vector<Clip>& clips, std::vector<UnpairedFile>& skipped) {
  std::map<std::string, bool> is_video_by_stem;
  for (const Clip& clip : clips) {
    if (clip.kind != Clip::Kind::picture || extension_of(clip.source) == ".mpo") {
      is_video_by_stem[lower_case(clip.source.stem())] = clip.is_video();
    }
  }
  const std::set<std::string> extensions{".jpg", ".jpeg", ".heic", ".heif", ".hif"};
  std::erase_if(clips, [&](const Clip& clip) {
    const auto original = is_video_by_stem.find(lower_case(clip.source.stem()));
    if (original == is_video_by_stem.end() || !extensions.contains(extension_of(clip.source))) {
      return false;
    }
    skipped.push_back({clip.source,
                       original->second
                           ? "it is a Live Photo's still, or the thumbnail of the video of its name"
                           : "it is the camera's own picture of the RAW file or MPO of its name",
                       "to use it, list it in a manifest"});
    return true;
  });
}

class Scan {
 public:
  Scan(const Exclusion& is_excluded, Shoot& unused)
      : is_excluded_(is_excluded), unpaired_(unused.unpaired), skipped_(unused.skipped) {}

  void add_root(const fs::path& root, std::size_t number) {
    root_ = number;
    std::error_code failure;
    if (fs::is_directory(root, failure)) {
      const std::size_t before = clips_.size();
      add_folder(root, {});
      // A folder of outputs that is named by itself is meant, as for a check of them.
      const bool has_footage = clips_.size() > before;
      for (Clip& output : std::exchange(outputs_in_root_, {})) {
        if (has_footage) {
          skip_output(output.source);
        } else {
          clips_.push_back(std::move(output));
        }
      }
    } else if (failure) {
      throw FileError(root, "cannot list the folder: " + failure.message());
    } else {
      add_file(root, root.filename(), clips_);
    }
  }

  std::vector<Clip> take_clips() { return std::move(clips_); }

 private:
  void skip_output(const fs::path& file) { skipped_.push_back({file, "an earlier batch made it"}); }

  void add_file(const fs::path& file, const fs::path& place, std::vector<Clip>& clips) {
    const std::optional<Clip::Kind> kind = kind_of(file);
    if (is_excluded_(file) || (!kind && !is_side_file(file) && !looks_like_footage(file))) {
      return;
    }
    if (is_side_file(file)) {
      skipped_.push_back({file, "it is a proxy or a thumbnail"});
      return;
    }
    if (!kind) {
      unpaired_.push_back({file, "files of its kind or extension are not read",
                           "convert it to MOV, MP4, JPEG or TIFF, or list it in a manifest"});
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
    const std::set<std::string> outputs = batch_outputs_in(folder);
    std::vector<Clip> own;
    for (const fs::path& name : names) {
      const fs::path path = folder / name;
      if (fs::is_directory(path, failure)) {
        if (is_side_folder(path)) {
          skipped_.push_back({path, "it holds proxies or thumbnails"});
        } else if (!is_system_folder(path) && !is_excluded_(path)) {
          add_folder(path, place / name);
        }
      } else if (!outputs.contains(name)) {
        add_file(path, place / name, own);
      } else if (place.empty()) {
        add_file(path, name, outputs_in_root_);
      } else if (kind_of(path)) {
        skip_output(path);
      }
    }
    drop_companions(own, skipped_);
    std::ranges::move(own, std::back_inserter(clips_));
  }

  const Exclusion& is_excluded_;
  std::vector<UnpairedFile>& unpaired_;
  std::vector<UnpairedFile>& skipped_;
  std::vector<Clip> outputs_in_root_;
  std::size_t root_ = 0;
  FileSet seen_;
  std::vector<Clip> clips_;
};

}  // namespace

std::vector<Clip> scan_cards(std::span<const fs::path> roots, const Exclusion& is_excluded,
                             Shoot& unused) {
  Scan scan(is_excluded, unused);
  for (std::size_t root = 0; root < roots.size(); ++root) {
    scan.add_root(roots[root], root);
  }
  return scan.take_clips();
}

}  // namespace stereofuse
