#include "batch/finding/find_takes.hpp"

#include <algorithm>
#include <cmath>

#include "batch/finding/chapters.hpp"
#include "batch/finding/eye_marks.hpp"
#include "batch/finding/pair_by_name.hpp"
#include "batch/finding/pair_by_time.hpp"
#include "video/input/source_files.hpp"
#include "video/metadata/raw_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

Take take_from(std::string name, std::initializer_list<const Clip*> clips) {
  Take take{.name = std::move(name), .is_still = !(*clips.begin())->is_video()};
  for (const Clip* clip : clips) {
    take.sources.push_back(clip->source);
    take.files.insert(take.files.end(), clip->files.begin(), clip->files.end());
  }
  return take;
}

bool holds_both_eyes(const Clip& clip) {
  return clip.kind != Clip::Kind::raw && views_in(clip).size() > 1;
}

/// Whether two videos that their audio did not pair are of different takes. Silent ones of one
/// length get the benefit of the doubt, and so does one that cannot be read, whose job will say
/// why.
bool are_unrelated(const Clip& first, const Clip& second) {
  constexpr double like_length = 2;
  const std::vector<View> left = views_in(first);
  const std::vector<View> right = views_in(second);
  if (left.empty() || right.empty()) {
    return false;
  }
  const ViewInfo& a = left[0].info;
  const ViewInfo& b = right[0].info;
  return (!a.audio.empty() && !b.audio.empty()) ||
         std::abs(a.duration.value_or(0) - b.duration.value_or(0)) > like_length;
}

void pair_twins(Pairing& pairing, const TwinFolders& twins, const TakeSearch& search,
                const JobControl& control) {
  const std::span<const Clip> clips = pairing.clips();
  std::vector<ClipPair> pairs = namesakes(pairing, twins);
  if (twins.is_doubtful ||
      (twins.is_unmarked && !pairs.empty() && holds_both_eyes(clips[pairs.front().left]))) {
    return;
  }
  if (counters_may_differ(pairing, twins, pairs)) {
    pair_by_time(pairing, twins, search.sync_range, control);
    std::erase_if(pairs, [&](const ClipPair& pair) {
      return clips[pair.left].is_video() && pairing.is_free(pair.left) &&
             are_unrelated(clips[pair.left], clips[pair.right]);
    });
  }
  pairing.settle(std::move(pairs));
}

Pairing pair_clips(std::span<const Clip> clips, const TakeSearch& search,
                   const JobControl& control) {
  Pairing pairing(clips);
  const std::vector<TwinFolders> all_twins = find_twin_folders(search.roots, clips);
  // From the surest sign to the least.
  for (const TwinFolders& twins : all_twins) {
    if (!twins.is_unmarked) {
      pair_twins(pairing, twins, search, control);
    }
  }
  pair_by_marks(pairing, Reach::same_folder);
  pair_by_marks(pairing, Reach::anywhere);
  for (const TwinFolders& twins : all_twins) {
    if (twins.is_unmarked) {
      pair_twins(pairing, twins, search, control);
    }
  }
  for (const TwinFolders& twins : all_twins) {
    pair_by_time(pairing, twins, search.sync_range, control);
  }
  return pairing;
}

Shoot paired_takes(std::span<const Clip> clips, const TakeSearch& search,
                   const JobControl& control) {
  const Pairing pairing = pair_clips(clips, search, control);
  std::map<std::size_t, Take> by_left_view;
  for (const auto& [left, right, name] : pairing.pairs()) {
    by_left_view[left] = take_from(name, {&clips[left], &clips[right]});
  }
  Shoot shoot;
  for (std::size_t index = 0; index < clips.size(); ++index) {
    control.throw_if_stopped();
    const Clip& clip = clips[index];
    const auto doubt = pairing.doubts().find(index);
    if (doubt == pairing.doubts().end() && !pairing.is_free(index)) {
      continue;
    }
    if (search.job != BatchJob::fuse && holds_both_eyes(clip)) {
      by_left_view[index] = take_from(clip.place.stem(), {&clip});
    } else if (doubt != pairing.doubts().end()) {
      shoot.unpaired.push_back({clip.source, doubt->second});
    } else {
      shoot.unpaired.push_back({clip.source, clip.is_video() && views_in(clip).empty()
                                                 ? "it cannot be read, and its name has no partner"
                                                 : "it has no partner"});
    }
  }
  for (auto& [index, take] : by_left_view) {
    shoot.takes.push_back(std::move(take));
  }
  return shoot;
}

}  // namespace

Shoot find_takes(const TakeSearch& search, const JobControl& control) {
  std::vector<UnpairedFile> unlisted;
  std::vector<Clip> clips = scan_cards(search.roots, search.is_excluded, unlisted);
  if (search.job == BatchJob::develop) {
    std::erase_if(clips, [&](const Clip& clip) {
      return search.every_file_is_a_take ? clip.is_video() : clip.kind != Clip::Kind::raw;
    });
  }
  if (search.joins_chapters) {
    clips = join_chapters(std::move(clips));
  }
  Shoot shoot;
  if (search.every_file_is_a_take || search.job == BatchJob::develop ||
      search.job == BatchJob::grade) {
    for (const Clip& clip : clips) {
      shoot.takes.push_back(take_from(clip.place.stem(), {&clip}));
    }
  } else {
    shoot = paired_takes(clips, search, control);
  }
  shoot.unpaired.insert(shoot.unpaired.end(), unlisted.begin(), unlisted.end());
  return shoot;
}

Take take_of(std::vector<fs::path> sources) {
  Take take{.sources = std::move(sources)};
  for (const fs::path& source : take.sources) {
    SourceFiles found{.files = {source}};
    try {
      found = find_source_files(source, /*follow_chapters=*/true);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the job meets it again, and tells.
    }
    if (take.files.empty()) {
      const fs::path& first = found.files.front();
      const bool is_sequence = found.kind == SourceFiles::Kind::sequence;
      take.is_still = !is_sequence && (has_picture_extension(first) || is_raw_name(first) ||
                                       extension_of(first) == ".mpo");
      take.name = is_sequence ? first.parent_path().filename() : first.stem();
    }
    take.files.insert(take.files.end(), found.files.begin(), found.files.end());
  }
  if (const std::vector<EyeMark> marks = eye_marks(take.name);
      take.sources.size() > 1 && marks.size() == 1) {
    take.name = marks.front().rest;
  }
  return take;
}

}  // namespace stereofuse
