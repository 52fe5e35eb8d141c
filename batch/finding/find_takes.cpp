#include "batch/finding/find_takes.hpp"

#include <algorithm>

#include "batch/finding/chapters.hpp"
#include "batch/finding/eye_marks.hpp"
#include "batch/finding/pair_by_evidence.hpp"
#include "batch/finding/pair_by_name.hpp"
#include "core/text/name_order.hpp"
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

/// Takes the equal names that a person gave, and leaves those of cameras' counters to be examined.
void pair_twins(Pairing& pairing, const TwinFolders& twins, const TakeSearch& search) {
  const std::span<const Clip> clips = pairing.clips();
  std::vector<ClipPair> pairs = namesakes(pairing, twins);
  if (twins.is_doubtful ||
      (twins.is_unmarked && !pairs.empty() && holds_both_eyes(clips[pairs.front().left]))) {
    return;
  }
  std::erase_if(pairs, [&](const ClipPair& pair) {
    return !search.trusts_names && is_counted(clips[pair.left]) &&
           lower_case(clips[pair.left].place.stem()) == lower_case(clips[pair.right].place.stem());
  });
  pairing.settle(std::move(pairs));
}

Pairing pair_clips(std::span<const Clip> clips, const std::vector<TwinFolders>& all_twins,
                   const TakeSearch& search, const JobControl& control) {
  Pairing pairing(clips);
  // From the surest sign to the least.
  for (const TwinFolders& twins : all_twins) {
    if (!twins.is_unmarked) {
      pair_twins(pairing, twins, search);
    }
  }
  pair_by_marks(pairing, Reach::same_folder);
  pair_by_marks(pairing, Reach::anywhere);
  for (const TwinFolders& twins : all_twins) {
    if (twins.is_unmarked) {
      pair_twins(pairing, twins, search);
    }
  }
  for (const TwinFolders& twins : all_twins) {
    pair_by_evidence(pairing, twins, search.sync_range, search.looks_may_differ, control);
  }
  return pairing;
}

UnpairedFile without_partner(const Pairing& pairing, std::size_t index, bool is_on_a_card) {
  const Clip& clip = pairing.clips()[index];
  if (const auto doubt = pairing.doubts().find(index); doubt != pairing.doubts().end()) {
    return {clip.source, doubt->second, "move the wrong one away, or list the pair in a manifest"};
  }
  if (clip.is_video() && views_in(clip).empty()) {
    return {clip.source, "it cannot be read, and its name has no partner",
            "copy it from its card again"};
  }
  if (const auto reason = pairing.reasons().find(index); reason != pairing.reasons().end()) {
    return {clip.source, reason->second, "if they are one take, list them in a manifest"};
  }
  return {clip.source, "it has no partner",
          is_on_a_card ? "nothing on the other card fits its name, time, audio or pictures; if it "
                         "has one, list the two in a manifest"
                       : "give two folders, the left camera's first, mark the names with L and R, "
                         "or list the pair in a manifest"};
}

Shoot paired_takes(std::span<const Clip> clips, const TakeSearch& search,
                   const JobControl& control) {
  const std::vector<TwinFolders> all_twins = find_twin_folders(search.roots, clips);
  const Pairing pairing = pair_clips(clips, all_twins, search, control);
  std::map<std::size_t, Take> by_left_view;
  for (const ClipPair& pair : pairing.pairs()) {
    Take& take = by_left_view[pair.left] =
        take_from(pair.name, {&clips[pair.left], &clips[pair.right]});
    take.paired_by = pair.basis;
    take.doubt = pair.doubt;
  }
  const bool has_cards = std::ranges::count(all_twins, false, &TwinFolders::is_doubtful) > 0;
  Shoot shoot;
  for (std::size_t index = 0; index < clips.size(); ++index) {
    control.throw_if_stopped();
    const Clip& clip = clips[index];
    if (!pairing.doubts().contains(index) && !pairing.is_free(index)) {
      continue;
    }
    if (search.job != BatchJob::fuse && holds_both_eyes(clip)) {
      by_left_view[index] = take_from(clip.place.stem(), {&clip});
    } else {
      shoot.unpaired.push_back(without_partner(pairing, index, has_cards));
    }
  }
  for (auto& [index, take] : by_left_view) {
    shoot.takes.push_back(std::move(take));
  }
  return shoot;
}

}  // namespace

Shoot find_takes(const TakeSearch& search, const JobControl& control) {
  Shoot unused;
  std::vector<Clip> clips = scan_cards(search.roots, search.is_excluded, unused);
  if (search.job == BatchJob::develop) {
    std::erase_if(clips, [&](const Clip& clip) {
      const bool is_other =
          search.every_file_is_a_take ? clip.is_video() : clip.kind != Clip::Kind::raw;
      if (is_other) {
        unused.skipped.push_back({clip.source, "it is no RAW file"});
      }
      return is_other;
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
  shoot.unpaired.insert(shoot.unpaired.end(), unused.unpaired.begin(), unused.unpaired.end());
  shoot.skipped = std::move(unused.skipped);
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
