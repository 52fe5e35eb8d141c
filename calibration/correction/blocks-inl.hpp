// Vectors of blocks of pixels that share chroma, and how a kernel is run over some of them.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_BLOCKS_INL
#undef STEREOFUSE_BLOCKS_INL
#else
#define STEREOFUSE_BLOCKS_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "calibration/correction/table_reading-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE::colour_vectors {

/// A vector of blocks, as codes: each pixel's first plane, and the two planes that they share.
template <std::size_t Pixels>
struct Blocks {
  std::array<Floats, Pixels> lumas;
  Floats second;
  Floats third;

  [[nodiscard]] HWY_INLINE Floats darkest() const {
    Floats least = lumas[0];
    HWY_UNROLL(8)
    for (std::size_t i = 1; i < Pixels; ++i) {
      least = hn::Min(least, lumas[i]);
    }
    return least;
  }
  [[nodiscard]] HWY_INLINE Floats brightest() const {
    Floats most = lumas[0];
    HWY_UNROLL(8)
    for (std::size_t i = 1; i < Pixels; ++i) {
      most = hn::Max(most, lumas[i]);
    }
    return most;
  }
  [[nodiscard]] HWY_INLINE Floats mean() const {
    Floats total = lumas[0];
    HWY_UNROLL(8)
    for (std::size_t i = 1; i < Pixels; ++i) {
      total = total + lumas[i];
    }
    return total * all(1.F / Pixels);
  }
  /// The R'G'B' of a pixel of these blocks that has this luma.
  [[nodiscard]] HWY_INLINE Triple colour_at(Floats luma, const SampleCoding& coding) const {
    return times(
        coding.colour_from_codes,
        {luma - all(coding.black.r), second - all(coding.black.g), third - all(coding.black.b)});
  }
};

/// Each block and the one below it as one, of their mean chroma.
template <std::size_t Pixels>
HWY_INLINE Blocks<2 * Pixels> joined(const Blocks<Pixels>& upper, const Blocks<Pixels>& lower) {
  Blocks<2 * Pixels> both;
  HWY_UNROLL(8)
  for (std::size_t i = 0; i < Pixels; ++i) {
    both.lumas[i] = upper.lumas[i];
    both.lumas[Pixels + i] = lower.lumas[i];
  }
  both.second = (upper.second + lower.second) * all(0.5F);
  both.third = (upper.third + lower.third) * all(0.5F);
  return both;
}

/// The upper (0) or lower (1) of joined blocks, whose chroma lay so far from the mean.
template <std::size_t Pixels>
HWY_INLINE Blocks<Pixels / 2> half_of(const Blocks<Pixels>& both, std::size_t half, Floats second,
                                      Floats third) {
  Blocks<Pixels / 2> blocks;
  HWY_UNROLL(8)
  for (std::size_t i = 0; i < Pixels / 2; ++i) {
    blocks.lumas[i] = both.lumas[half * Pixels / 2 + i];
  }
  blocks.second = both.second + second;
  blocks.third = both.third + third;
  return blocks;
}

/// One vector's steps form a chain too long for a processor to overlap with the next one's, so
/// each step is taken for several vectors before the following.
template <std::size_t Pixels, std::size_t Most>
struct Batch {
  std::array<Blocks<Pixels>, Most> blocks;
  std::array<int, Most> columns;  ///< Where in the picture's row each vector starts.
  int count = 0;

  HWY_INLINE void add(const Blocks<Pixels>& vector, int x) {
    // GCC would copy the whole in pieces smaller than a vector, and reading those back stalls.
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < Pixels; ++i) {
      blocks[count].lumas[i] = vector.lumas[i];
    }
    blocks[count].second = vector.second;
    blocks[count].third = vector.third;
    columns[count++] = x;
  }

  /// `kernel(blocks, probes, x)` changes the blocks from the x-th on. A kernel that reads a table
  /// has a `lut`, and says in `aim(blocks, probes)` where.
  template <typename Kernel>
  HWY_INLINE void change(const Kernel& kernel) {
    std::array<Probes, Most> probes;
    if constexpr (requires { kernel.lut; }) {
      for (int i = 0; i < count; ++i) {
        kernel.aim(blocks[i], probes[i]);
      }
      for (int i = 0; i < count; ++i) {
        probes[i].fetch_from(kernel.lut);
      }
    }
    for (int i = 0; i < count; ++i) {
      blocks[i] = kernel(blocks[i], probes[i], columns[i]);
    }
  }
};

}  // namespace stereofuse::HWY_NAMESPACE::colour_vectors
HWY_AFTER_NAMESPACE();

#endif
