// Reads a packed table at a vector of colours.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_TABLE_READING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_TABLE_READING_INL
#undef STEREOFUSE_TABLE_READING_INL
#else
#define STEREOFUSE_TABLE_READING_INL
#endif

#include <hwy/highway.h>

#include "calibration/correction/packed_lut.hpp"
#include "core/sample_coding.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE::colour_vectors {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));

struct Triple {
  Floats r;
  Floats g;
  Floats b;
};

HWY_INLINE Floats all(float value) {
  return hn::Set(FloatTag(), value);
}
HWY_INLINE Ints all(int value) {
  return hn::Set(IntTag(), value);
}
HWY_INLINE Floats to_floats(Ints value) {
  return hn::ConvertTo(FloatTag(), value);
}
HWY_INLINE Floats unit(Floats value) {
  return hn::Min(hn::Max(value, all(0.F)), all(1.F));
}
HWY_INLINE Floats between(Floats from, Floats to, Floats share) {
  return hn::MulAdd(to - from, share, from);
}
HWY_INLINE Floats weigh(const Rgb& row, const Triple& column) {
  return hn::MulAdd(all(row.r), column.r, hn::MulAdd(all(row.g), column.g, all(row.b) * column.b));
}
HWY_INLINE Triple times(const SampleCoding::Rows& rows, const Triple& column) {
  return {weigh(rows[0], column), weigh(rows[1], column), weigh(rows[2], column)};
}

template <int Channel>
HWY_INLINE Floats counts_in(Ints words) {
  return to_floats(hn::ShiftRight<PackedLut::shifts[Channel]>(words) &
                   all((1 << PackedLut::bits[Channel]) - 1));
}

/// A table's departure from the identity at a colour, and how that changes as white is added.
struct Reading {
  Triple departure;
  Triple slope;
};

HWY_INLINE Triple plus_times(const Triple& base, const Triple& step, Floats count) {
  return {hn::MulAdd(step.r, count, base.r), hn::MulAdd(step.g, count, base.g),
          hn::MulAdd(step.b, count, base.b)};
}

HWY_INLINE Triple all(Rgb value) {
  return {all(value.r), all(value.g), all(value.b)};
}
HWY_INLINE Triple unit(const Triple& value) {
  return {unit(value.r), unit(value.g), unit(value.b)};
}

/// Tetrahedral interpolation of colours within the unit cube.
HWY_INLINE Reading look_up(const PackedLut& lut, const Triple& colour) {
  const auto size = static_cast<float>(lut.size);
  // Just short of the last node, so that white has a cell above it.
  const Floats scale = all((size - 1) * (1 - 2e-7F));
  const Triple scaled{colour.r * scale, colour.g * scale, colour.b * scale};
  const Triple cell{hn::Floor(scaled.r), hn::Floor(scaled.g), hn::Floor(scaled.b)};
  const Triple share{scaled.r - cell.r, scaled.g - cell.g, scaled.b - cell.b};
  const Floats most = hn::Max(share.r, hn::Max(share.g, share.b));
  const Floats least = hn::Min(share.r, hn::Min(share.g, share.b));
  const Floats middle = share.r + share.g + share.b - most - least;
  const auto stride_of = [&](Floats chosen) HWY_ATTR {
    return hn::IfThenElse(share.r == chosen, all(1.F),
                          hn::IfThenElse(share.g == chosen, all(size), all(size * size)));
  };
  const Floats first = weigh({1, size, size * size}, cell);
  const Floats last = first + all(1 + size + size * size);

  Reading reading{all(lut.base), all(Rgb{})};
  for (const PackedLut::Layer& layer : lut.layers) {
    const auto node = [&](Floats index) HWY_ATTR {
      const Ints words =
          hn::GatherIndex(IntTag(), layer.words.data(), hn::ConvertTo(IntTag(), index));
      return Triple{counts_in<0>(words) * all(layer.step.r),
                    counts_in<1>(words) * all(layer.step.g),
                    counts_in<2>(words) * all(layer.step.b)};
    };
    const Triple dark = node(first);
    const Triple light = node(last);
    Triple& sum = reading.departure;
    sum = plus_times(plus_times(sum, dark, all(1.F) - most), light, least);
    sum = plus_times(sum, node(first + stride_of(most)), most - middle);
    sum = plus_times(sum, node(last - stride_of(least)), middle - least);
    reading.slope = plus_times(plus_times(reading.slope, light, scale), dark, hn::Neg(scale));
  }
  return reading;
}

}  // namespace stereofuse::HWY_NAMESPACE::colour_vectors
HWY_AFTER_NAMESPACE();

#endif
