#include "batch/finding/twin_folders.hpp"

#include <algorithm>
#include <map>

#include "batch/finding/eye_marks.hpp"
#include "core/text/name_order.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

/// A folder as it is named from the top, with no separator at its end.
fs::path full_name(const fs::path& folder) {
  return (fs::absolute(folder) / "").lexically_normal().parent_path();
}

fs::path from(fs::path::iterator first, fs::path::iterator last) {
  fs::path path;
  std::for_each(first, last, [&](const fs::path& part) { path /= part; });
  return path;
}

/// Adds a clip to the twins of each marked folder that it lies in, from its root down.
void add_marked(std::size_t index, const Clip& clip, const fs::path& root,
                std::map<std::string, TwinFolders>& twins) {
  const fs::path path = root.filename() / clip.place;
  fs::path above = root.parent_path();
  for (auto part = path.begin(); std::next(part) != path.end(); above /= *part++) {
    for (const EyeMark& mark : eye_marks(part->native())) {
      twins[above / mark.masked].sides[mark.eye].push_back(
          {index, from(std::next(part), path.end())});
    }
  }
}

bool is_named_as_camera(const fs::path& folder) {
  const std::string name = lower_case(folder);
  return name.find("cam") != std::string::npos || name.starts_with("card") || name == "a" ||
         name == "b";
}

bool is_marked(const fs::path& folder, int eye) {
  const std::vector<EyeMark> marks = eye_marks(folder.filename().native());
  return marks.size() == 1 && marks.front().eye == eye;
}

/// The twins that the clips of `unmarked` make up, if they lie in just two folders.
std::optional<TwinFolders> unmarked_twins(std::span<const fs::path> roots,
                                          std::span<const Clip> clips,
                                          const std::vector<std::size_t>& unmarked) {
  std::vector<fs::path> folders;
  TwinFolders twins{.is_unmarked = true};
  for (const std::size_t index : unmarked) {
    const fs::path& place = clips[index].place;
    const bool by_root = roots.size() > 1;
    if (!by_root && !place.has_parent_path()) {
      continue;
    }
    const fs::path folder = by_root ? roots[clips[index].root] : *place.begin();
    if (folders.empty() || folders.back() != folder) {
      folders.push_back(folder);
    }
    if (folders.size() > 2) {
      return std::nullopt;
    }
    twins.sides[folders.size() - 1].push_back(
        {index, by_root ? place : from(std::next(place.begin()), place.end())});
  }
  if (folders.size() < 2) {
    return std::nullopt;
  }
  if (is_marked(folders[0], 1) && is_marked(folders[1], 0)) {
    std::swap(twins.sides[0], twins.sides[1]);
  }
  twins.is_doubtful = roots.size() == 1 && !std::ranges::all_of(folders, is_named_as_camera);
  return twins;
}

}  // namespace

std::vector<TwinFolders> find_twin_folders(std::span<const fs::path> roots,
                                           std::span<const Clip> clips) {
  std::vector<fs::path> full_roots(roots.size());
  std::ranges::transform(roots, full_roots.begin(), full_name);
  std::map<std::string, TwinFolders> marked;
  for (std::size_t index = 0; index < clips.size(); ++index) {
    add_marked(index, clips[index], full_roots[clips[index].root], marked);
  }
  std::vector<TwinFolders> found;
  std::vector<bool> is_placed(clips.size());
  for (auto& [name, twins] : marked) {
    if (!twins.sides[0].empty() && !twins.sides[1].empty()) {
      for (const auto& side : twins.sides) {
        std::ranges::for_each(side, [&](const auto& member) { is_placed[member.clip] = true; });
      }
      found.push_back(std::move(twins));
    }
  }
  std::vector<std::size_t> unmarked;
  for (std::size_t index = 0; index < clips.size(); ++index) {
    if (!is_placed[index]) {
      unmarked.push_back(index);
    }
  }
  if (std::optional<TwinFolders> twins = unmarked_twins(full_roots, clips, unmarked)) {
    found.push_back(std::move(*twins));
  }
  return found;
}

}  // namespace stereofuse
