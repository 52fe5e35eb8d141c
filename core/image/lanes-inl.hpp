// Small additions to Highway's operations, for inner loops.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_LANES_INL
#undef STEREOFUSE_LANES_INL
#else
#define STEREOFUSE_LANES_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {

/// 0, 1, 2 and so on. Highway's `Iota` writes them out anew at each call, and stalls on reading.
template <typename Tag>
HWY_INLINE auto lane_numbers(Tag tag) {
  namespace hn = hwy::HWY_NAMESPACE;
  static_assert(hn::MaxLanes(Tag()) <= 16);
  static constexpr hn::TFromD<Tag> numbers[]{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return hn::LoadU(tag, numbers);
}

/// The lanes, to be read one by one.
template <typename Vector>
HWY_INLINE auto each_lane(Vector values) {
  namespace hn = hwy::HWY_NAMESPACE;
  using Tag = hn::DFromV<Vector>;
  std::array<hn::TFromD<Tag>, hn::MaxLanes(Tag())> each;
  hn::StoreU(values, Tag(), each.data());
  return each;
}

/// The nearest whole numbers to floats of less than 2^22, without `NearestInt`'s care for others.
template <typename Floats>
HWY_INLINE auto nearest_small_ints(Floats values) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::DFromV<Floats> floats;
  const hn::RebindToSigned<decltype(floats)> ints;
  // Around this number, a float's last bit counts ones.
  const Floats anchor = hn::Set(floats, 3 << 22);
  return hn::BitCast(ints, values + anchor) - hn::BitCast(ints, anchor);
}

/// Calls `visit(x)` for the vectors of a row, of which the last may overlap the one before.
HWY_INLINE void each_vector(int width, int lanes, auto visit) {
  for (int column = 0; column < width; column += lanes) {
    visit(std::min(column, width - lanes));
  }
}

/// The vectors that most loops over pixels work in.
namespace float_vectors {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));

HWY_INLINE Floats all(float value) {
  return hn::Set(FloatTag(), value);
}

}  // namespace float_vectors
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
