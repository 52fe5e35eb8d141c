// Walks a frame's planes in blocks of pixels that share chroma, for a kernel that changes colours.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_BLOCK_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_BLOCK_ROWS_INL
#undef STEREOFUSE_BLOCK_ROWS_INL
#else
#define STEREOFUSE_BLOCK_ROWS_INL
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>

#include "calibration/correction/blocks-inl.hpp"
#include "core/image/frame.hpp"
#include "core/image/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE::colour_vectors {

/// One row of chroma samples and the pixels that share them, `Across` by `Down` to each.
template <typename Sample, int Across, int Down>
class BlockRow {
 public:
  HWY_INLINE BlockRow(const Frame& source, const Frame& target, int y)
      : size_(source.size()), max_code_(source.format().max_code()), y_(y) {
    for (int i = 0; i < Down + 2; ++i) {
      const int plane = std::max(0, i - Down + 1);
      const int row = i < Down ? std::min(y * Down + i, size_.height - 1) : y;
      in_[i] = source.plane(plane).template row<Sample>(row);
      out_[i] = target.plane(plane).template row<Sample>(row);
      const int below =
          std::min(row + 2 * (i < Down ? Down : 1), source.plane_size(plane).height - 1);
      next_in_[i] = source.plane(plane).template row<Sample>(below);
      next_out_[i] = target.plane(plane).template row<Sample>(below);
    }
  }

  template <typename Kernel>
  HWY_INLINE void change(const Kernel& kernel) const {
    const Dither dither = dither_row();
    const int end = whole_vectors_end();
    for (int x = 0; x < end; x += batch * lanes) {
      change_batch(kernel, dither, in_, out_, x, x, std::min(batch, (end - x) / lanes));
    }
    change_tail(kernel, dither);
  }

  /// Changes this row and the next. `kernel` answers an `Outline` with a `Shift`, and where its
  /// `may_join` holds, one answer serves both rows.
  template <typename Kernel>
  HWY_INLINE void change_with(const BlockRow& below, const Kernel& kernel) const {
    const std::array dithers{dither_row(), below.dither_row()};
    const int end = whole_vectors_end();
    for (int x = 0; x < end; x += batch * lanes) {
      change_batch_with(below, kernel, dithers, x, std::min(batch, (end - x) / lanes));
    }
    change_tail(kernel, dithers[0]);
    below.change_tail(kernel, dithers[1]);
  }

 private:
  /// `Down` rows of the first plane, then one of each other plane.
  using Rows = std::array<Sample*, Down + 2>;
  /// Two neighbouring samples are moved as one number.
  using Pair = std::conditional_t<sizeof(Sample) == 1, std::uint16_t, std::int32_t>;
  using Run = std::conditional_t<Across == 2, Pair, Sample>;
  static constexpr std::size_t pixels = std::size_t{Across} * Down;
  using Vector = Blocks<pixels>;
  /// A threshold for each pixel of a block.
  using Dither = std::array<Floats, pixels>;
  static constexpr int sample_bits = 8 * sizeof(Sample);
  static constexpr int batch = 8;  ///< In vectors.

  [[nodiscard]] int whole_vectors_end() const { return size_.width / (lanes * Across) * lanes; }

  /// `x` is where in the picture's row the vectors lie, and `start` where in `in` and `out`.
  template <typename Kernel>
  HWY_NOINLINE void change_batch(const Kernel& kernel, const Dither& dither, const Rows in,
                                 const Rows out, int start, int x, int count) const {
    Batch<Vector, batch> asked;
    for (int i = 0; i < count; ++i) {
      asked.add(load(in, start + i * lanes), x + i * lanes);
    }
    prefetch_below(x);
    asked.ask(kernel, asked.vectors);
    for (int i = 0; i < count; ++i) {
      store(asked.vectors[i], dither, out, start + i * lanes);
    }
  }

  template <typename Kernel>
  HWY_NOINLINE void change_batch_with(const BlockRow& below, const Kernel& kernel,
                                      const std::array<Dither, 2>& dithers, int start,
                                      int count) const {
    Batch<Outline, 2 * batch> asked;
    std::array<std::array<int, 2>, batch> whose;
    for (int i = 0, x = start; i < count; ++i, x += lanes) {
      const Outline upper = load(in_, x).outline();
      const Outline lower = load(below.in_, x).outline();
      whose[i][0] = asked.count;
      if (kernel.may_join(upper, lower)) {
        asked.add(joined(upper, lower), x);
      } else {
        asked.add(upper, x);
        asked.add(lower, x);
      }
      whose[i][1] = asked.count - 1;
    }
    prefetch_below(start);
    below.prefetch_below(start);
    std::array<Shift, 2 * batch> shifts;
    asked.ask(kernel, shifts);
    // Loading the pixels again costs less than keeping them.
    for (int i = 0, x = start; i < count; ++i, x += lanes) {
      store(load(in_, x).shifted(shifts[whose[i][0]]), dithers[0], out_, x);
      store(load(below.in_, x).shifted(shifts[whose[i][1]]), dithers[1], below.out_, x);
    }
  }

  /// A frame that has waited has left the caches, and the processor does not foresee so many rows.
  HWY_INLINE void prefetch_below(int batch_start) const {
    constexpr int cache_line = 64 / sizeof(Sample);
    HWY_UNROLL(4)
    for (int i = 0; i < Down + 2; ++i) {
      const int across = i < Down ? Across : 1;
      for (int ahead = 0; ahead < batch * lanes * across; ahead += cache_line) {
        hwy::Prefetch(next_in_[i] + batch_start * across + ahead);
        hwy::Prefetch(next_out_[i] + batch_start * across + ahead);
      }
    }
  }

  template <typename Stored>
  static HWY_INLINE Ints load_as(const Sample* from) {
    const auto stored =
        hn::LoadU(hn::Rebind<Stored, IntTag>(), reinterpret_cast<const Stored*>(from));
    if constexpr (sizeof(Stored) == 4) {
      return stored;
    } else {
      return hn::PromoteTo(IntTag(), stored);
    }
  }

  template <typename Stored>
  static HWY_INLINE void store_as(Ints codes, Sample* to) {
    const hn::Rebind<Stored, IntTag> tag;
    if constexpr (sizeof(Stored) == 4) {
      hn::StoreU(codes, tag, reinterpret_cast<Stored*>(to));
    } else {
      hn::StoreU(hn::DemoteTo(tag, codes), tag, reinterpret_cast<Stored*>(to));
    }
  }

  /// Bayer's 4 by 4 thresholds, within half a code of zero.
  [[nodiscard]] HWY_INLINE Dither dither_row() const {
    constexpr std::array<float, 16> order{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    std::array<float, lanes> row{};
    for (int x = 0; x < lanes; ++x) {
      row[x] = (order[y_ % 4 * 4 + x % 4] + 0.5F) / 16;
    }
    // The pixels of one block share out the thresholds, a quarter apart.
    constexpr std::array<float, 4> phases{0, 0.5F, 0.75F, 0.25F};
    Dither dither;
    for (std::size_t i = 0; i < dither.size(); ++i) {
      const Floats threshold = hn::LoadU(FloatTag(), row.data()) + all(phases[i]);
      dither[i] = threshold - hn::Floor(threshold) - all(0.5F);
    }
    return dither;
  }

  static HWY_INLINE Vector load(const Rows& in, int x) {
    Vector blocks;
    HWY_UNROLL(2)
    for (int row = 0; row < Down; ++row) {
      const Ints run = load_as<Run>(in[row] + x * Across);
      blocks.lumas[row * Across] = to_floats(run & all((1 << sample_bits) - 1));
      if constexpr (Across == 2) {
        blocks.lumas[row * 2 + 1] = to_floats(bits_from<sample_bits>(run));
      }
    }
    blocks.second = to_floats(load_as<Sample>(in[Down] + x));
    blocks.third = to_floats(load_as<Sample>(in[Down + 1] + x));
    return blocks;
  }

  HWY_INLINE void store(const Vector& blocks, const Dither& dither, const Rows& out, int x) const {
    const Ints max_code = all(max_code_);
    const auto rounded = [&](Floats code, Floats threshold) HWY_ATTR {
      return hn::Min(hn::Max(nearest_small_ints(code + threshold), all(0)), max_code);
    };
    HWY_UNROLL(2)
    for (int row = 0; row < Down; ++row) {
      Ints run = rounded(blocks.lumas[row * Across], dither[row * Across]);
      if constexpr (Across == 2) {
        run = run |
              hn::ShiftLeft<sample_bits>(rounded(blocks.lumas[row * 2 + 1], dither[row * 2 + 1]));
      }
      store_as<Run>(run, out[row] + x * Across);
    }
    store_as<Sample>(rounded(blocks.second, dither[0]), out[Down] + x);
    store_as<Sample>(rounded(blocks.third, dither[0]), out[Down + 1] + x);
  }

  /// The end of a row goes through a padded copy, so that nothing outside the frame is touched.
  template <typename Kernel>
  HWY_NOINLINE void change_tail(const Kernel& kernel, const Dither& dither) const {
    const int x = whole_vectors_end();
    if (x * Across == size_.width) {
      return;
    }
    alignas(Pair) std::array<std::array<Sample, lanes * Across>, Down + 2> padded{};
    const auto start = [&](int i) { return i < Down ? x * Across : x; };
    const auto count = [&](int i) {
      return (i < Down ? size_.width : (size_.width + Across - 1) / Across) - start(i);
    };
    Rows rows{};
    for (int i = 0; i < Down + 2; ++i) {
      rows[i] = padded[i].data();
      for (int k = 0; k < lanes * Across; ++k) {
        padded[i][k] = in_[i][start(i) + std::min(k, count(i) - 1)];
      }
    }
    change_batch(kernel, dither, rows, rows, 0, x, 1);
    for (int i = 0; i < Down + 2; ++i) {
      std::copy_n(rows[i], count(i), out_[i] + start(i));
    }
  }

  Size size_;
  int max_code_;
  int y_;
  Rows in_{};
  Rows out_{};
  Rows next_in_{};
  Rows next_out_{};
};

template <typename Sample, typename Kernel>
void change_row_of(const Frame& source, const Frame& target, int y, const Kernel& kernel) {
  switch (source.format().subsampling) {
    case Subsampling::s444:
      return BlockRow<Sample, 1, 1>(source, target, y).change(kernel);
    case Subsampling::s422:
      return BlockRow<Sample, 2, 1>(source, target, y).change(kernel);
    case Subsampling::s420:
      return BlockRow<Sample, 2, 2>(source, target, y).change(kernel);
  }
}

/// Takes the y-th row of chroma, and its pixels, through `kernel`. Rounding is dithered.
template <typename Kernel>
void change_row(const Frame& source, const Frame& target, int y, const Kernel& kernel) {
  if (source.format().bytes_per_sample() == 1) {
    change_row_of<std::uint8_t>(source, target, y, kernel);
  } else {
    change_row_of<std::uint16_t>(source, target, y, kernel);
  }
}

/// The same for the y-th row and the next, of a 4:2:0 frame.
template <typename Kernel>
void change_two_rows(const Frame& source, const Frame& target, int y, const Kernel& kernel) {
  const auto change = [&]<typename Row>(std::type_identity<Row>) HWY_ATTR {
    Row(source, target, y).change_with(Row(source, target, y + 1), kernel);
  };
  if (source.format().bytes_per_sample() == 1) {
    change(std::type_identity<BlockRow<std::uint8_t, 2, 2>>());
  } else {
    change(std::type_identity<BlockRow<std::uint16_t, 2, 2>>());
  }
}

}  // namespace stereofuse::HWY_NAMESPACE::colour_vectors
HWY_AFTER_NAMESPACE();

#endif
