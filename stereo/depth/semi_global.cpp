#include "stereo/depth/semi_global.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <memory>
#include <opencv2/core.hpp>
#include <type_traits>

#include "core/image/opencv_view.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stereo/depth/semi_global.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/image/lanes-inl.hpp"
#include "stereo/depth/matching_cost-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {

/// One path's step to a vector of pixels, taken from the least disparity up.
class Step {
 public:
  /// `from` and `to` have `count` disparities and then their least, each `pitch` after the last.
  HWY_INLINE Step(const std::uint8_t* from, std::uint8_t* to, int pitch, int count, Bytes edge)
      : from_(from),
        to_(to),
        least_(load(from + count * pitch)),
        jump_(hn::SaturatedAdd(least_, jump_penalty(edge))),
        here_(load(from)) {}

  /// The least cost of reaching the disparity that lies `at`. The next one lies `pitch` further.
  HWY_INLINE Bytes reach(int at, int pitch, bool is_last, Bytes own_cost) {
    const Bytes small_step = all(22);
    const Bytes above = is_last ? all(255) : load(from_ + at + pitch);
    const Bytes best =
        hn::Min(hn::Min(here_, jump_), hn::SaturatedAdd(hn::Min(below_, above), small_step));
    const Bytes sum = hn::SaturatedAdd(best - least_, own_cost);
    store(sum, to_ + at);
    new_least_ = hn::Min(new_least_, sum);
    below_ = here_;
    here_ = above;
    if (is_last) {
      store(new_least_, to_ + at + pitch);
    }
    return sum;
  }

 private:
  static HWY_INLINE Bytes jump_penalty(Bytes edge) {
    edge = hn::SaturatedAdd(edge, edge);
    edge = hn::SaturatedAdd(edge, edge);
    return hn::Max(hn::SaturatedSub(all(95), edge), all(36));
  }

  const std::uint8_t* from_;
  std::uint8_t* to_;
  Bytes least_;
  Bytes jump_;
  Bytes here_;
  Bytes below_ = all(255);
  Bytes new_least_ = all(255);
};

/// The least cost of reaching each disparity along one direction, for a line of pixels at once.
class Path {
 public:
  /// A path that runs aslant needs a `margin` before each run of costs, and it reads the next
  /// run's.
  Path(int length, int count, int margin) : margin_(margin), lines_(margin + length, count + 2, 2) {
    std::fill_n(lines_.line(0), 2 * lines_.pitch, 0);
  }

  [[nodiscard]] int pitch() const { return lines_.length; }

  /// To the pixels from `x` on of line `index`, from `sideways` places earlier in the one before.
  [[nodiscard]] HWY_INLINE Step step(int index, int x, int sideways, Bytes edge) const {
    return {lines_.line(1 - index % 2) + margin_ + x - sideways,
            lines_.line(index % 2) + margin_ + x, pitch(), lines_.count - 2, edge};
  }

 private:
  int margin_;
  CostVolume lines_;
};

/// Calls `visit(disparity, whether it is the last)`, the latter as a constant.
HWY_INLINE void each_disparity(int count, auto visit) {
  for (int d = 0; d + 1 < count; ++d) {
    visit(d, std::false_type());
  }
  visit(count - 1, std::true_type());
}

#if HWY_TARGET != HWY_SCALAR
/// A vector of 16 bytes from each of several places.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> load_pieces(Tag tag, const std::uint8_t* from, std::ptrdiff_t apart) {
  if constexpr (hn::MaxLanes(Tag()) <= 16) {
    return hn::LoadU(tag, from);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_pieces(half, from + hn::MaxLanes(Tag()) / 32 * apart, apart),
                       load_pieces(half, from, apart));
  }
}
#endif

/// Turns 16 columns of as many rows as a vector has lanes into 16 rows.
HWY_INLINE void transpose_tile(const std::uint8_t* from, [[maybe_unused]] std::ptrdiff_t from_pitch,
                               std::uint8_t* to, std::ptrdiff_t to_pitch) {
#if HWY_TARGET == HWY_SCALAR
  for (int i = 0; i < 16; ++i) {
    to[i * to_pitch] = from[i];
  }
#else
  using Rows = std::array<Bytes, 16>;
  Rows rows;
  HWY_UNROLL(16)
  for (int i = 0; i < 16; ++i) {
    rows[i] = load_pieces(ByteTag(), from + i * from_pitch, 16 * from_pitch);
  }
  HWY_UNROLL(4)
  for (int round = 0; round < 4; ++round) {
    Rows shuffled;
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < 8; ++i) {
      shuffled[2 * i] = hn::InterleaveLower(ByteTag(), rows[i], rows[i + 8]);
      shuffled[2 * i + 1] = hn::InterleaveUpper(ByteTag(), rows[i], rows[i + 8]);
    }
    rows = shuffled;
  }
  HWY_UNROLL(16)
  for (int i = 0; i < 16; ++i) {
    store(rows[i], to + i * to_pitch);
  }
#endif
}

/// A square block of each disparity's costs, from the pixel where each pointer lies in its volume.
void transpose(const std::uint8_t* from, const CostVolume& source, std::uint8_t* to,
               const CostVolume& target) {
  const std::ptrdiff_t from_pitch = source.pitch;
  const std::ptrdiff_t to_pitch = target.pitch;
  for (int d = 0; d < source.count; ++d, from += source.length, to += target.length) {
    for (int y = 0; y < block; y += lanes) {
      for (int x = 0; x < block; x += 16) {
        transpose_tile(from + y * from_pitch + x, from_pitch, to + x * to_pitch + y, to_pitch);
      }
    }
  }
}

/// The mean of the paths from the left and from the right, for one block of rows. It is turned on
/// its side, so that these too take a vector of pixels at once.
void sum_across(const CostVolume& costs, const PairedPlanes& own, int top, const CostVolume& sums) {
  const int width = own.size.width;
  const int count = costs.count;
  Image<std::uint8_t> edges({costs.length, block});
  for (int y = top; y < std::min(top + block, own.size.height); ++y) {
    for (int x = 0; x < costs.length; x += lanes) {
      store(edges_at(own, x, y, 1, 0), &edges(x, y - top));
    }
  }
  Image<std::uint8_t> turned_edges({block, costs.length});
  cv::transpose(as_mat(edges), as_mat(turned_edges));
  const CostVolume turned(block, count, costs.length);
  const CostVolume turned_sums(block, count, costs.length);
  const auto advance = [&](const Path& path, int x, int edge_column, auto merge) HWY_ATTR {
    for (int y = 0; y < block; y += lanes) {
      Step step = path.step(x, y, 0, load(&turned_edges(y, edge_column)));
      const std::uint8_t* const line = turned.line(x) + y;
      std::uint8_t* const sum = turned_sums.line(x) + y;
      each_disparity(count, [&](int d, auto is_last) HWY_ATTR {
        const int at = d * block;
        store(merge(step.reach(at, block, is_last, load(line + at)), sum + at), sum + at);
      });
    }
  };
  // Each block is turned just before or after its use, while it is in the cache.
  const Path rightward(block, count, 0);
  for (int x = 0; x < costs.length; ++x) {
    if (x % block == 0) {
      transpose(costs.line(top) + x, costs, turned.line(x), turned);
    }
    advance(rightward, x, x, [](Bytes path, const std::uint8_t* /*sum*/) HWY_ATTR { return path; });
  }
  const Path leftward(block, count, 0);
  for (int x = costs.length - 1; x >= 0; --x) {
    if (x < width) {
      advance(leftward, x, x + 1, [](Bytes path, const std::uint8_t* sum) HWY_ATTR {
        return hn::AverageRound(path, load(sum));
      });
    }
    if (x % block == 0) {
      transpose(turned_sums.line(x), turned_sums, sums.line(top) + x, sums);
    }
  }
}

/// The three paths from above or from below.
class Sweep {
 public:
  Sweep(const CostVolume& costs, const PairedPlanes& own, int down)
      : costs_(costs),
        own_(own),
        down_(down),
        paths_{Path(costs.length, costs.count, block), Path(costs.length, costs.count, block),
               Path(costs.length, costs.count, block)} {}

  /// Goes on to the pixels from `x` on of row `y`, and calls `visit(disparity, the paths' mean)`.
  /// The straight path counts double in it.
  HWY_INLINE void advance(int x, int y, auto visit) const {
    const auto along = [&](int sideways) HWY_ATTR {
      return paths_[sideways + 1].step(y, x, sideways, edges_at(own_, x, y, sideways, down_));
    };
    Step left = along(-1);
    Step straight = along(0);
    Step right = along(1);
    const int pitch = paths_[0].pitch();
    const int length = costs_.length;
    const std::uint8_t* const line = costs_.line(y) + x;
    each_disparity(costs_.count, [&](int d, auto is_last) HWY_ATTR {
      const Bytes cost = load(line + d * length);
      const auto reach = [&](Step& step)
                             HWY_ATTR { return step.reach(d * pitch, pitch, is_last, cost); };
      visit(d, hn::AverageRound(hn::AverageRound(reach(left), reach(right)), reach(straight)));
    });
  }

 private:
  const CostVolume& costs_;
  const PairedPlanes& own_;
  int down_;
  std::array<Path, 3> paths_;
};

/// Takes the disparity of the least total for a block of pixels from `left` on. `sums` has five
/// paths, in runs of `length`, and `rest` three, in runs of a block.
void choose(const std::uint8_t* sums, int length, const std::uint8_t* rest, SearchRange range,
            int left, int y, RowMatches& found) {
  const hn::CappedTag<std::int16_t, block / 2> tag;
  const hn::Rebind<std::uint8_t, decltype(tag)> bytes;
  constexpr int step = static_cast<int>(hn::MaxLanes(tag));
  const auto words = [&](int value)
                         HWY_ATTR { return hn::Set(tag, static_cast<std::int16_t>(value)); };
  const int count = range.count();
  const int end = std::min(block, found.disparity.width() - left);
  for (int x = 0; x < end; x += step) {
    auto least = words(1000);
    auto best = words(0);
    auto rival = least;
    auto least_before = least;  // Of all but the last disparity.
    auto last = least;
    auto below = least;
    auto above = least;
    auto disparity = words(0);
    auto was_least = disparity != disparity;
    for (int d = 0; d < count; ++d, disparity = disparity + words(1)) {
      const auto five = hn::PromoteTo(tag, hn::LoadU(bytes, sums + d * length + x));
      const auto total = five + five + hn::PromoteTo(tag, hn::LoadU(bytes, rest + d * block + x));
      const auto is_least = total < least;
      above = hn::IfThenElse(was_least, total, above);
      below = hn::IfThenElse(is_least, last, below);
      // The neighbours of the best are no rivals.
      rival = hn::IfThenElse(is_least, least_before,
                             hn::IfThenElse(was_least, rival, hn::Min(rival, total)));
      best = hn::IfThenElse(is_least, disparity, best);
      least_before = least;
      least = hn::Min(total, least);
      last = total;
      was_least = is_least;
    }
    const std::array bests = each_lane(best);
    const std::array leasts = each_lane(least);
    const std::array rivals = each_lane(rival);
    const std::array leanings = each_lane(below - above);
    const std::array rises = each_lane(hn::Max(below, above) - least);
    for (int i = 0; i < std::min(step, end - x); ++i) {
      const int d = bests[i];
      // Two lines of equal slope through the three nearest totals meet at the minimum.
      const float fraction =
          static_cast<float>(leanings[i]) / (static_cast<float>(2 * rises[i]) + 1e-3F);
      found.disparity(left + x + i, y) =
          static_cast<float>(range.min + d) + (d == 0 || d == count - 1 ? 0 : fraction);
      found.margin(left + x + i, y) =
          1 - static_cast<float>(leasts[i] + 1) / static_cast<float>(rivals[i] + 1);
    }
  }
}

/// `direction` is 1 for the left view, and -1 for the right.
RowMatches match_view(const PairedPlanes& own, const PairedPlanes& other, SearchRange range,
                      ColourCost colour_cost, int direction) {
  const int height = own.size.height;
  const int blocks = (height + block - 1) / block;
  const CostVolume costs(own.length, range.count(), blocks * block);
  const CostVolume sums(own.length, range.count(), blocks * block);
  tbb::parallel_for(0, blocks, [&](int index) {
    find_costs(own, other, range, colour_cost, direction, index * block, costs);
    sum_across(costs, own, index * block, sums);
  });
  const int length = own.length;
  const Sweep downward(costs, own, 1);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < length; x += lanes) {
      downward.advance(x, y, [length, line = sums.line(y) + x](int d, Bytes mean) HWY_ATTR {
        store(hn::AverageRound(mean, load(line + d * length)), line + d * length);
      });
    }
  }
  RowMatches found{Image<float>(own.size), Image<float>(own.size)};
  const Sweep upward(costs, own, -1);
  const CostVolume rest(block, range.count(), 1);
  for (int y = height - 1; y >= 0; --y) {
    for (int left = 0; left < length; left += block) {
      for (int x = 0; x < block; x += lanes) {
        upward.advance(left + x, y, [means = rest.line(0) + x](int d, Bytes mean) HWY_ATTR {
          store(mean, means + d * block);
        });
      }
      choose(sums.line(y) + left, length, rest.line(0), range, left, y, found);
    }
  }
  return found;
}

}  // namespace

void match_both_views(const ColourBytes& left, const ColourBytes& right, SearchRange range,
                      ColourCost colour_cost, std::array<RowMatches, 2>& found) {
  const std::array planes{PairedPlanes(left), PairedPlanes(right)};
  tbb::parallel_for(0, 2, [&](int view) {
    found[view] = match_view(planes[view], planes[1 - view], range, colour_cost, 1 - 2 * view);
  });
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(match_both_views);

std::array<RowMatches, 2> match_rows(const ColourBytes& left, const ColourBytes& right,
                                     SearchRange range, ColourCost colour_cost) {
  std::array<RowMatches, 2> found;
  HWY_DYNAMIC_DISPATCH(match_both_views)(left, right, range, colour_cost, found);
  return found;
}

}  // namespace stereofuse
#endif
