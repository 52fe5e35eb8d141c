#include "batch/finding/pair_by_name.hpp"

#include <algorithm>
#include <limits>

#include "batch/finding/eye_marks.hpp"
#include "core/text/name_order.hpp"

namespace stereofuse {
namespace {

/// Clips that go by one key, on their way to candidates.
class Namesakes {
 public:
  explicit Namesakes(const Pairing& pairing) : pairing_(pairing) {}

  void add(const std::string& key, int eye, std::size_t clip, const std::string& take_name) {
    if (pairing_.is_free(clip)) {
      Group& group = groups_[{pairing_.clips()[clip].is_video(), key}];
      group.eyes[eye].push_back(clip);
      group.name = eye == 0 ? take_name : group.name;
    }
  }

  [[nodiscard]] std::vector<ClipPair> candidates() const {
    std::vector<ClipPair> pairs;
    for (const auto& [key, group] : groups_) {
      const auto& [left, right] = group.eyes;
      // Every clip of a crowded group is to be in doubt; that needs no more pairs than these.
      for (std::size_t i = 0; !left.empty() && i < right.size(); ++i) {
        pairs.push_back({left.front(), right[i], group.name});
      }
      for (std::size_t i = 1; !right.empty() && i < left.size(); ++i) {
        pairs.push_back({left[i], right.front(), group.name});
      }
    }
    return pairs;
  }

 private:
  struct Group {
    std::array<std::vector<std::size_t>, 2> eyes;
    std::string name;
  };

  const Pairing& pairing_;
  std::map<std::pair<bool, std::string>, Group> groups_;
};

/// As in C0001, GX010042, MVI_1234 and 00007.
bool is_counted(const Clip& clip) {
  const std::string stem = clip.place.stem();
  const std::size_t digits_from = stem.find_last_not_of("0123456789") + 1;
  return digits_from <= 5 && stem.size() >= digits_from + 4 &&
         stem.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_") >= digits_from;
}

}  // namespace

void pair_by_marks(Pairing& pairing, Reach radius) {
  Namesakes found(pairing);
  for (std::size_t index = 0; index < pairing.clips().size(); ++index) {
    const std::filesystem::path& file = pairing.clips()[index].files.front();
    const std::string folder = radius == Reach::same_folder ? file.parent_path().native() : "";
    for (const EyeMark& mark : eye_marks(file.stem().native())) {
      found.add(folder + '/' + mark.masked, mark.eye, index, mark.rest);
    }
  }
  pairing.settle(found.candidates());
}

std::vector<ClipPair> namesakes(const Pairing& pairing, const TwinFolders& twins) {
  Namesakes found(pairing);
  for (int eye = 0; eye < 2; ++eye) {
    for (const auto& [clip, place] : twins.sides[eye]) {
      const std::string folder = lower_case(place.parent_path()) + '/';
      const std::string stem = place.stem();
      found.add(folder + lower_case(stem), eye, clip, stem);
      for (const EyeMark& mark : eye_marks(stem)) {
        if (mark.eye == eye && !twins.is_unmarked) {
          found.add(folder + mark.masked, eye, clip, mark.rest);
        }
      }
    }
  }
  return found.candidates();
}

bool counters_may_differ(const Pairing& pairing, const TwinFolders& twins,
                         std::span<const ClipPair> pairs) {
  constexpr double widest_spread = 1.5;
  const std::span<const Clip> clips = pairing.clips();
  std::ptrdiff_t videos_left_over = 0;
  for (const auto& side : twins.sides) {
    videos_left_over += std::ranges::count_if(side, [&](const TwinFolders::Member& member) {
      return clips[member.clip].is_video() && pairing.is_free(member.clip);
    });
  }
  double minimum = std::numeric_limits<double>::infinity();
  double maximum = 0;
  for (const ClipPair& pair : pairs) {
    const Clip& left = clips[pair.left];
    videos_left_over -= left.is_video() ? 2 : 0;
    if (left.is_video() && is_counted(left)) {
      const double ratio =
          static_cast<double>(left.bytes + 1) / static_cast<double>(clips[pair.right].bytes + 1);
      minimum = std::min(minimum, ratio);
      maximum = std::max(maximum, ratio);
    }
  }
  return maximum > 0 && (videos_left_over > 0 || maximum > widest_spread * minimum);
}

}  // namespace stereofuse
