// What it costs to pair two pixels of a row, for semi-global matching. Each vector holds
// neighbouring pixels at one disparity.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_MATCHING_COST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_MATCHING_COST_INL
#undef STEREOFUSE_MATCHING_COST_INL
#else
#define STEREOFUSE_MATCHING_COST_INL
#endif

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include <algorithm>
#include <opencv2/core.hpp>

#include "core/image/opencv_view.hpp"
#include "stereo/depth/semi_global.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int block = matching_block;
using ByteTag = hn::CappedTag<std::uint8_t, block>;
using Bytes = hn::Vec<ByteTag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(ByteTag()));

HWY_INLINE Bytes all(int value) {
  return hn::Set(ByteTag(), static_cast<std::uint8_t>(value));
}
HWY_INLINE Bytes load(const std::uint8_t* bytes) {
  return hn::LoadU(ByteTag(), bytes);
}
HWY_INLINE void store(Bytes values, std::uint8_t* bytes) {
  hn::StoreU(values, ByteTag(), bytes);
}
HWY_INLINE Bytes distance(Bytes first, Bytes second) {
  return hn::Max(first, second) - hn::Min(first, second);
}

/// Lines of pixels, each with a run of `length` costs for each of `count` disparities.
struct CostVolume {
  CostVolume(int run, int disparities, int lines)
      : length(run),
        count(disparities),
        // An odd number of cache lines, so that a column's do not evict each other.
        pitch((std::ptrdiff_t{length} * count) | block),
        bytes(hwy::AllocateAligned<std::uint8_t>(pitch * lines)) {
    prefer_huge_pages(std::as_writable_bytes(std::span(bytes.get(), pitch * lines)));
  }
  [[nodiscard]] std::uint8_t* line(int index) const { return bytes.get() + index * pitch; }

  int length;
  int count;
  std::ptrdiff_t pitch;
  hwy::AlignedFreeUniquePtr<std::uint8_t[]> bytes;
};

/// All that is compared of a view. Its planes may be read up to two rows beyond either end.
struct PairedPlanes {
  enum Plane { colour = 0, slope = 3, census = 4, plane_count = 8 };
  static constexpr int spare_rows = 2;

  explicit PairedPlanes(const ColourBytes& picture)
      : size(picture[0].size()), length((size.width / block + 1) * block) {
    for (Image<std::uint8_t>& plane : planes) {
      plane = Image<std::uint8_t>({length, size.height + 2 * spare_rows});
    }
    for (int channel = 0; channel < 3; ++channel) {
      cv::copyMakeBorder(as_mat(picture[channel]), as_mat(planes[channel]), spare_rows, spare_rows,
                         0, length - size.width, cv::BORDER_REPLICATE);
    }
    Image<std::uint8_t> grey(planes[0].size());
    for (int at = 0; at < grey.size().area(); at += lanes) {
      const auto channel = [&](int index) HWY_ATTR { return load(&planes[index].pixels()[at]); };
      store(hn::AverageRound(hn::AverageRound(channel(0), channel(2)), channel(1)),
            &grey.pixels()[at]);
    }
    cv::Mat padded;
    cv::copyMakeBorder(as_mat(grey), padded, 1, 1, 3, 3, cv::BORDER_REPLICATE);
    for (int y = 0; y < size.height; ++y) {
      describe_row(padded.ptr(y + 3) + 3, padded.cols, y);
    }
  }

  [[nodiscard]] const std::uint8_t* row(int plane, int y) const {
    return &planes[plane](0, y + spare_rows);
  }

  Size size;
  int length;  ///< More than the width.
  std::array<Image<std::uint8_t>, plane_count> planes;

 private:
  /// The census has a bit for each of the 24 nearest pixels, and for 8 beside those.
  void describe_row(const std::uint8_t* grey, int pitch, int y) {
    std::vector<int> offsets;
    for (int down = -3; down <= 3; ++down) {
      for (int across = -3; across <= 3; ++across) {
        if (const int away = std::max(std::abs(down), std::abs(across));
            away == 3 ? std::abs(down) <= 2 && down != 0 : away > 0) {
          offsets.push_back(down * pitch + across);
        }
      }
    }
    for (int x = 0; x < length; x += lanes) {
      const Bytes centre = load(grey + x);
      for (int byte = 0; byte < 4; ++byte) {
        Bytes bits = all(0);
        for (int bit = 0; bit < 8; ++bit) {
          bits =
              bits + bits +
              hn::Min(hn::SaturatedSub(load(grey + x + offsets[8 * byte + bit]), centre), all(1));
        }
        store(bits, &planes[census + byte](x, y + spare_rows));
      }
      const Bytes before = load(grey + x - 1);
      const Bytes after = load(grey + x + 1);
      store(hn::SaturatedSub(hn::SaturatedAdd(all(128), hn::SaturatedSub(after, before)),
                             hn::SaturatedSub(before, after)),
            &planes[slope](x, y + spare_rows));
    }
  }
};

/// The greatest change of a channel from the pixel so far to the left and above.
HWY_INLINE Bytes edges_at(const PairedPlanes& view, int x, int y, int left, int above) {
  Bytes edge = all(0);
  for (int channel = 0; channel < 3; ++channel) {
    edge = hn::Max(edge, distance(load(view.row(channel, y) + x),
                                  load(view.row(channel, y - above) + x - left)));
  }
  return edge;
}

/// Fills a block of lines from `top` on. Each part of the cost is capped, so that none can outvote
/// the others.
inline void find_costs(const PairedPlanes& own, const PairedPlanes& other, SearchRange range,
                       ColourCost colour_cost, int direction, int top, const CostVolume& costs) {
  const Bytes max_census = all(18);
  const Bytes max_slope = all(4);
  const int colour_cap = colour_cost == ColourCost::full ? 8 : 4;
  const Bytes max_colour = all(colour_cap);
  // Between a fair match and none.
  const auto beyond_picture = static_cast<std::uint8_t>(14 + 3 * colour_cap / 4);
  const int width = own.size.width;
  const int length = own.length;
  for (int y = top; y < top + block; ++y) {
    std::uint8_t* const line = costs.line(y);
    if (y >= own.size.height) {
      std::fill_n(line, length * range.count(), 0);
      continue;
    }
    std::array<const std::uint8_t*, PairedPlanes::plane_count> theirs{};
    for (int plane = 0; plane < PairedPlanes::plane_count; ++plane) {
      theirs[plane] = other.row(plane, y);
    }
    for (int x = 0; x < length; x += lanes) {
      std::array<Bytes, PairedPlanes::plane_count> ours;
      for (int plane = 0; plane < PairedPlanes::plane_count; ++plane) {
        ours[plane] = load(own.row(plane, y) + x);
      }
      for (int d = 0; d < range.count(); ++d) {
        const int there = x - direction * (range.min + d);
        const auto apart = [&](int plane) HWY_ATTR {
          return distance(ours[plane], load(theirs[plane] + there));
        };
        const auto bits = [&](int byte) HWY_ATTR {
          const int plane = PairedPlanes::census + byte;
          return hn::PopulationCount(ours[plane] ^ load(theirs[plane] + there));
        };
        const Bytes slope = hn::Min(apart(PairedPlanes::slope), max_slope);
        const Bytes colour = hn::AverageRound(hn::AverageRound(apart(0), apart(2)), apart(1));
        store(hn::Min(bits(0) + bits(1) + bits(2) + bits(3), max_census) + slope +
                  hn::Min(colour, max_colour),
              line + d * length + x);
      }
    }
    for (int d = 0; d < range.count(); ++d) {
      const int shift = direction * (range.min + d);
      std::uint8_t* const run = line + d * length;
      std::fill(run, run + std::max(shift, 0), beyond_picture);
      std::fill(run + width + std::min(shift, 0), run + length, beyond_picture);
    }
  }
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
