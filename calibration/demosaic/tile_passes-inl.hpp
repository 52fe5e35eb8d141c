// Lets a demosaicing step be written as a formula for one sample, and runs it on vectors.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_TILE_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_TILE_PASSES_INL
#undef STEREOFUSE_TILE_PASSES_INL
#else
#define STEREOFUSE_TILE_PASSES_INL
#endif

#include <hwy/highway.h>

#include "calibration/demosaic/tile.hpp"
#include "core/image/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::demosaicing::HWY_NAMESPACE {
using namespace stereofuse::HWY_NAMESPACE::float_vectors;

using Mask = hn::Mask<FloatTag>;

HWY_INLINE Floats times(float factor, Floats value) {
  return all(factor) * value;
}
HWY_INLINE Floats apart(Floats first, Floats second) {
  return hn::AbsDiff(first, second);
}
HWY_INLINE Floats within(Floats value, Floats low, Floats high) {
  return hn::Min(hn::Max(value, low), high);
}

/// An offset in the tile.
struct Step {
  int x = 0;
  int y = 0;

  constexpr Step operator*(int count) const { return {x * count, y * count}; }
  constexpr Step operator+(Step other) const { return {x + other.x, y + other.y}; }
  [[nodiscard]] constexpr Step sideways() const { return {y, x}; }
};

constexpr Step across{1, 0};
constexpr Step down{0, 1};

/// A vector's worth of neighbouring samples.
struct Here {
  int index;
  bool in_red_row;
  Mask is_green;

  HWY_INLINE Floats operator()(const TilePlane& plane, Step step = {}) const {
    return hn::LoadU(FloatTag(), plane.row(step.y) + index + step.x);
  }
  HWY_INLINE void set(const TilePlane& plane, Floats values) const {
    hn::Store(values, FloatTag(), plane.row(0) + index);
  }

  /// The mean of the two samples a step to each side.
  [[nodiscard]] HWY_INLINE Floats beside(const TilePlane& plane, Step step) const {
    return times(0.5F, (*this)(plane, step) + (*this)(plane, step * -1));
  }
  [[nodiscard]] HWY_INLINE Floats corners(const TilePlane& plane) const {
    return times(0.5F, beside(plane, {1, 1}) + beside(plane, {1, -1}));
  }
  /// How far the sample stands above its neighbours a step to each side.
  [[nodiscard]] HWY_INLINE Floats bump(const TilePlane& plane, Step step) const {
    return (*this)(plane)-beside(plane, step);
  }
  /// Weights of 1, 2, 1 along one direction.
  [[nodiscard]] HWY_INLINE Floats blurred(const TilePlane& plane, Step step,
                                          Step centre = {}) const {
    return hn::MulAdd(all(0.25F),
                      (*this)(plane, centre + step) + (*this)(plane, centre + step * -1),
                      times(0.5F, (*this)(plane, centre)));
  }
  /// The same in both directions, over samples `pitch` apart.
  [[nodiscard]] HWY_INLINE Floats blurred(const TilePlane& plane, int pitch) const {
    return hn::MulAdd(all(0.25F),
                      blurred(plane, across * pitch, down * pitch) +
                          blurred(plane, across * pitch, down * -pitch),
                      times(0.5F, blurred(plane, across * pitch)));
  }
  /// The sum over three by three samples `pitch` apart.
  [[nodiscard]] HWY_INLINE Floats box(const TilePlane& plane, int pitch) const {
    Floats sum = all(0);
    for (int y = -1; y <= 1; ++y) {
      sum = sum + (*this)(plane, Step{-1, y} * pitch) + (*this)(plane, Step{0, y} * pitch) +
            (*this)(plane, Step{1, y} * pitch);
    }
    return sum;
  }

  /// Sets red and blue from a sample's own value and estimates of the colours that lie beside it in
  /// its row, in its column and at its corners.
  HWY_INLINE void set_red_and_blue(const ColourPlanes& planes, Floats own, Floats of_row,
                                   Floats of_column, Floats of_corners) const {
    set(in_red_row ? planes.red : planes.blue, hn::IfThenElse(is_green, of_row, own));
    set(in_red_row ? planes.blue : planes.red, hn::IfThenElse(is_green, of_column, of_corners));
  }
};

/// Runs `formula` over the tile, but for `inset` rows at its top and bottom. It must not set a
/// plane that it reads elsewhere than here.
template <typename Formula>
HWY_NOINLINE HWY_FLATTEN void pass(Formula formula, int inset = 0) {
  constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));
  const hn::RebindToSigned<FloatTag> ints;
  for (int y = inset; y < TilePlane::height - inset; ++y) {
    for (int x = 0; x < TilePlane::width; x += lanes) {
      const auto odd = hn::TestBit(
          stereofuse::HWY_NAMESPACE::lane_numbers(ints) + hn::Set(ints, x + y), hn::Set(ints, 1));
      formula(Here{y * TilePlane::width + x, y % 2 == 0, hn::RebindMask(FloatTag(), odd)});
    }
  }
}

}  // namespace stereofuse::demosaicing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
