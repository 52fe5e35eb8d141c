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

/// The R'G'B' of a vector of pixels' codes.
HWY_INLINE Triple colour_of(Floats luma, Floats second, Floats third, const SampleCoding& coding) {
  return times(coding.colour_from_codes, {luma - all(coding.black.r), second - all(coding.black.g),
                                          third - all(coding.black.b)});
}

/// A vector of blocks without their single pixels.
struct Outline {
  Floats darkest;
  Floats brightest;
  Floats mean;
  Floats second;
  Floats third;

  [[nodiscard]] HWY_INLINE Floats middle() const { return (darkest + brightest) * all(0.5F); }
};

/// Each block and the one below it as one.
HWY_INLINE Outline joined(const Outline& upper, const Outline& lower) {
  const Floats half = all(0.5F);
  return {hn::Min(upper.darkest, lower.darkest), hn::Max(upper.brightest, lower.brightest),
          (upper.mean + lower.mean) * half, (upper.second + lower.second) * half,
          (upper.third + lower.third) * half};
}

/// A change of a vector of blocks: a line for their lumas, and a step for each other plane.
struct Shift {
  Floats slope;
  Floats offset;
  Floats second;
  Floats third;
};

/// A vector of blocks, as codes: each pixel's first plane, and the two planes that they share.
template <std::size_t Pixels>
struct Blocks {
  std::array<Floats, Pixels> lumas;
  Floats second;
  Floats third;

  [[nodiscard]] HWY_INLINE Outline outline() const {
    Outline outline{lumas[0], lumas[0], lumas[0], second, third};
    HWY_UNROLL(4)
    for (std::size_t i = 1; i < Pixels; ++i) {
      outline.darkest = hn::Min(outline.darkest, lumas[i]);
      outline.brightest = hn::Max(outline.brightest, lumas[i]);
      outline.mean = outline.mean + lumas[i];
    }
    outline.mean = outline.mean * all(1.F / Pixels);
    return outline;
  }
  [[nodiscard]] HWY_INLINE Blocks shifted(const Shift& shift) const {
    Blocks blocks;
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < Pixels; ++i) {
      blocks.lumas[i] = hn::MulAdd(lumas[i], shift.slope, shift.offset);
    }
    blocks.second = second + shift.second;
    blocks.third = third + shift.third;
    return blocks;
  }
  /// The R'G'B' of a pixel of these blocks that has this luma.
  [[nodiscard]] HWY_INLINE Triple colour_at(Floats luma, const SampleCoding& coding) const {
    return colour_of(luma, second, third, coding);
  }
};

// GCC would copy a whole in pieces smaller than a vector, and reading those back stalls.
HWY_INLINE void copy_vectors(const Outline& from, Outline& to) {
  to.darkest = from.darkest;
  to.brightest = from.brightest;
  to.mean = from.mean;
  to.second = from.second;
  to.third = from.third;
}
template <std::size_t Pixels>
HWY_INLINE void copy_vectors(const Blocks<Pixels>& from, Blocks<Pixels>& to) {
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < Pixels; ++i) {
    to.lumas[i] = from.lumas[i];
  }
  to.second = from.second;
  to.third = from.third;
}

/// One vector's steps form a chain too long for a processor to overlap with the next one's, so
/// each step is taken for several vectors before the following.
template <typename Vector, std::size_t Most>
struct Batch {
  std::array<Vector, Most> vectors;
  std::array<int, Most> columns;  ///< Where in the picture's row each vector starts.
  int count = 0;

  HWY_INLINE void add(const Vector& vector, int x) {
    copy_vectors(vector, vectors[count]);
    columns[count++] = x;
  }

  /// `kernel(vector, probes, x)` answers for the blocks from the x-th on. A kernel that reads a
  /// table has a `lut`, and says in `aim(vector, probes)` where.
  template <typename Kernel, typename Answer>
  HWY_INLINE void ask(const Kernel& kernel, std::array<Answer, Most>& answers) const {
    std::array<Probes, Most> probes;
    if constexpr (requires { kernel.lut; }) {
      for (int i = 0; i < count; ++i) {
        kernel.aim(vectors[i], probes[i]);
      }
      for (int i = 0; i < count; ++i) {
        probes[i].fetch_from(kernel.lut);
      }
    }
    for (int i = 0; i < count; ++i) {
      answers[i] = kernel(vectors[i], probes[i], columns[i]);
    }
  }
};

}  // namespace stereofuse::HWY_NAMESPACE::colour_vectors
HWY_AFTER_NAMESPACE();

#endif
