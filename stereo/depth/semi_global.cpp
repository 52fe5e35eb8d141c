#include "stereo/depth/semi_global.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <memory>
#include <opencv2/core.hpp>
#include <vector>

#include "core/image/opencv_view.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stereo/depth/semi_global.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "stereo/depth/matching_cost-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {

/// The least cost of reaching each disparity along one direction, for a line of pixels at once.
class Path {
 public:
  Path(int length, int count)
      : length_(length),
        count_(count),
        before_({length + 2 * block, count + 1}),
        now_(before_.size()) {}

  /// Goes on to the next line, whose pixels come from `sideways` places earlier in the last one.
  /// `visit(place in costs, the path's costs there)` is called for each vector.
  HWY_INLINE void advance(const std::uint8_t* costs, const std::uint8_t* edges, int sideways,
                          auto visit) {
    const Bytes small_step = all(22);
    std::swap(before_, now_);
    const std::ptrdiff_t pitch = before_.width();
    const int length = length_;
    const int count = count_;
    for (int x = 0; x < length; x += lanes) {
      const std::uint8_t* from = &before_(block + x - sideways, 0);
      std::uint8_t* to = &now_(block + x, 0);
      const Bytes least = load(from + count * pitch);
      const Bytes jump = hn::SaturatedAdd(least, jump_penalty(load(edges + x)));
      Bytes below = all(255);
      Bytes here = load(from);
      Bytes new_least = all(255);
      for (int d = 0; d < count; ++d, to += pitch) {
        from += pitch;
        const Bytes above = d + 1 < count ? load(from) : all(255);
        const Bytes best =
            hn::Min(hn::Min(here, jump), hn::SaturatedAdd(hn::Min(below, above), small_step));
        const Bytes sum = hn::SaturatedAdd(best - least, load(costs + d * length + x));
        store(sum, to);
        visit(d * length + x, sum);
        new_least = hn::Min(new_least, sum);
        below = here;
        here = above;
      }
      store(new_least, to);
    }
  }

 private:
  static HWY_INLINE Bytes jump_penalty(Bytes edge) {
    edge = hn::SaturatedAdd(edge, edge);
    edge = hn::SaturatedAdd(edge, edge);
    return hn::Max(hn::SaturatedSub(all(95), edge), all(36));
  }

  int length_;
  int count_;
  /// A row for each disparity, and one for their least.
  Image<std::uint8_t> before_;
  Image<std::uint8_t> now_;
};

/// A visitor that stores a path's costs, and one that stores their mean with others.
HWY_INLINE auto into(std::uint8_t* target) {
  return [target](int at, Bytes costs) HWY_ATTR { store(costs, target + at); };
}
HWY_INLINE auto averaged_into(std::uint8_t* target) {
  return [target](int at, Bytes costs)
             HWY_ATTR { store(hn::AverageRound(costs, load(target + at)), target + at); };
}

/// Of 16 by 16 bytes.
HWY_INLINE void transpose_tile(const std::uint8_t* from, std::ptrdiff_t from_pitch,
                               std::uint8_t* to, std::ptrdiff_t to_pitch) {
#if HWY_TARGET == HWY_SCALAR
  for (int i = 0; i < 256; ++i) {
    to[i / 16 * to_pitch + i % 16] = from[i % 16 * from_pitch + i / 16];
  }
#else
  const hn::Full128<std::uint8_t> tag;
  using Rows = std::array<hn::Vec<decltype(tag)>, 16>;
  Rows rows;
  HWY_UNROLL(16)
  for (int i = 0; i < 16; ++i) {
    rows[i] = hn::LoadU(tag, from + i * from_pitch);
  }
  HWY_UNROLL(4)
  for (int round = 0; round < 4; ++round) {
    Rows shuffled;
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < 8; ++i) {
      shuffled[2 * i] = hn::InterleaveLower(tag, rows[i], rows[i + 8]);
      shuffled[2 * i + 1] = hn::InterleaveUpper(tag, rows[i], rows[i + 8]);
    }
    rows = shuffled;
  }
  HWY_UNROLL(16)
  for (int i = 0; i < 16; ++i) {
    hn::StoreU(rows[i], tag, to + i * to_pitch);
  }
#endif
}

/// Lines of one volume become columns of the other. `part` starts at a line of each.
void transpose(const CostVolume& from, int first_line, Size part, const CostVolume& to,
               int to_line) {
  for (int y = 0; y < part.height; y += 16) {
    for (int x = 0; x < part.width; x += 16) {
      for (int d = 0; d < from.count; ++d) {
        transpose_tile(from.line(first_line + y) + d * from.length + x, from.pitch,
                       to.line(to_line + x) + d * to.length + y, to.pitch);
      }
    }
  }
}

/// The mean of the paths from the left and from the right, for one block of rows. It is turned on
/// its side, so that these too take a vector of pixels at once.
void sum_across(const CostVolume& costs, const PairedPlanes& own, int top, const CostVolume& sums) {
  const int width = own.size.width;
  const int columns = (width + 15) / 16 * 16;
  const CostVolume turned(block, costs.count, columns);
  const CostVolume turned_sums(block, costs.count, columns);
  transpose(costs, top, {columns, block}, turned, 0);
  Image<std::uint8_t> edges({costs.length, block});
  for (int y = top; y < std::min(top + block, own.size.height); ++y) {
    find_edges(own, y, 1, 0, &edges(0, y - top));
  }
  Image<std::uint8_t> turned_edges({block, costs.length});
  cv::transpose(as_mat(edges), as_mat(turned_edges));
  Path rightward(block, costs.count);
  for (int x = 0; x < columns; ++x) {
    rightward.advance(turned.line(x), &turned_edges(0, x), 0, into(turned_sums.line(x)));
  }
  Path leftward(block, costs.count);
  for (int x = width - 1; x >= 0; --x) {
    leftward.advance(turned.line(x), &turned_edges(0, x + 1), 0,
                     averaged_into(turned_sums.line(x)));
  }
  transpose(turned_sums, 0, {block, columns}, sums, top);
}

/// The three paths from above or from below.
class Sweep {
 public:
  Sweep(const CostVolume& costs, const PairedPlanes& own, int down)
      : costs_(costs),
        own_(own),
        down_(down),
        paths_(3, Path(costs.length, costs.count)),
        edges_(costs.length),
        means_(costs.length, costs.count, 1) {}

  /// Their mean, in which the straight one counts double.
  const std::uint8_t* advance(int y) {
    const auto along = [&](int sideways, auto visit) HWY_ATTR {
      find_edges(own_, y, sideways, down_, edges_.data());
      paths_[sideways + 1].advance(costs_.line(y), edges_.data(), sideways, visit);
    };
    along(-1, into(means_.line(0)));
    along(1, averaged_into(means_.line(0)));
    along(0, averaged_into(means_.line(0)));
    return means_.line(0);
  }

 private:
  const CostVolume& costs_;
  const PairedPlanes& own_;
  int down_;
  std::vector<Path> paths_;
  std::vector<std::uint8_t> edges_;
  CostVolume means_;
};

/// Takes for each pixel of row `y` the disparity of the least total. `sums` has five paths, and
/// `rest` three.
void choose(const std::uint8_t* sums, const std::uint8_t* rest, int length, SearchRange range,
            int y, std::vector<std::int16_t>& totals, RowMatches& found) {
  const hn::CappedTag<std::int16_t, block / 2> tag;
  const hn::Rebind<std::uint8_t, decltype(tag)> bytes;
  constexpr int step = static_cast<int>(hn::MaxLanes(tag));
  const auto words = [&](int value)
                         HWY_ATTR { return hn::Set(tag, static_cast<std::int16_t>(value)); };
  const int count = range.count();
  totals.resize(static_cast<std::size_t>(count) * step);
  for (int x = 0; x < found.disparity.width(); x += step) {
    auto least = words(1000);
    auto best = words(0);
    for (int d = 0; d < count; ++d) {
      const auto five = hn::PromoteTo(tag, hn::LoadU(bytes, sums + d * length + x));
      const auto total = five + five + hn::PromoteTo(tag, hn::LoadU(bytes, rest + d * length + x));
      hn::StoreU(total, tag, &totals[d * step]);
      best = hn::IfThenElse(total < least, words(d), best);
      least = hn::Min(total, least);
    }
    auto rival = words(1000);
    for (int d = 0; d < count; ++d) {
      rival = hn::IfThenElse(hn::Abs(best - words(d)) > words(1),
                             hn::Min(rival, hn::LoadU(tag, &totals[d * step])), rival);
    }
    std::array<std::int16_t, step> bests{};
    std::array<std::int16_t, step> rivals{};
    hn::StoreU(best, tag, bests.data());
    hn::StoreU(rival, tag, rivals.data());
    for (int i = 0; i < std::min(step, found.disparity.width() - x); ++i) {
      const auto total = [&](int d) {
        return static_cast<float>(totals[std::clamp(d, 0, count - 1) * step + i]);
      };
      const int d = bests[i];
      // Two lines of equal slope through the three nearest totals meet at the minimum.
      const float fraction = (total(d - 1) - total(d + 1)) /
                             (2 * (std::max(total(d - 1), total(d + 1)) - total(d)) + 1e-3F);
      found.disparity(x + i, y) =
          static_cast<float>(range.min + d) + (d == 0 || d == count - 1 ? 0 : fraction);
      found.margin(x + i, y) = 1 - (total(d) + 1) / static_cast<float>(rivals[i] + 1);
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
  Sweep downward(costs, own, 1);
  for (int y = 0; y < height; ++y) {
    const std::uint8_t* const means = downward.advance(y);
    const auto add = averaged_into(sums.line(y));
    for (int at = 0; at < costs.length * costs.count; at += lanes) {
      add(at, load(means + at));
    }
  }
  RowMatches found{Image<float>(own.size), Image<float>(own.size)};
  std::vector<std::int16_t> totals;
  Sweep upward(costs, own, -1);
  for (int y = height - 1; y >= 0; --y) {
    choose(sums.line(y), upward.advance(y), costs.length, range, y, totals, found);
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
