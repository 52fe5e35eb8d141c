// Reads a packed table at a vector of colours.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_TABLE_READING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_TABLE_READING_INL
#undef STEREOFUSE_TABLE_READING_INL
#else
#define STEREOFUSE_TABLE_READING_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "calibration/correction/packed_lut.hpp"
#include "core/image/lanes-inl.hpp"
#include "core/image/sample_coding.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE::colour_vectors {
using namespace float_vectors;
using float_vectors::all;

struct Triple {
  Floats r;
  Floats g;
  Floats b;
};

HWY_INLINE Ints all(int value) {
  return hn::Set(IntTag(), value);
}
HWY_INLINE Floats to_floats(Ints value) {
  return hn::ConvertTo(FloatTag(), value);
}
template <int First>
HWY_INLINE Ints bits_from(Ints words) {
  return hn::BitCast(IntTag(),
                     hn::ShiftRight<First>(hn::BitCast(hn::RebindToUnsigned<IntTag>(), words)));
}
HWY_INLINE Floats unit(Floats value) {
  return hn::Min(hn::Max(value, all(0.F)), all(1.F));
}
HWY_INLINE Floats between(Floats from, Floats to, Floats fraction) {
  return hn::MulAdd(to - from, fraction, from);
}
HWY_INLINE Floats weigh(const Rgb& row, const Triple& column) {
  return hn::MulAdd(all(row.r), column.r, hn::MulAdd(all(row.g), column.g, all(row.b) * column.b));
}
HWY_INLINE Triple times(const SampleCoding::Rows& rows, const Triple& column) {
  return {weigh(rows[0], column), weigh(rows[1], column), weigh(rows[2], column)};
}

/// The three counts in each word of a `PackedLut`.
HWY_INLINE Triple counts_in(Ints words) {
  constexpr auto bits = PackedLut::bits;
  constexpr auto shifts = PackedLut::shifts;
  return {to_floats(words & all((1 << bits[0]) - 1)),
          to_floats(hn::ShiftRight<shifts[1]>(words) & all((1 << bits[1]) - 1)),
          to_floats(bits_from<shifts[2]>(words))};
}

/// A table's departure from the identity at a colour, and how that changes as white is added.
struct Reading {
  Triple departure;
  Triple slope;  ///< For one cell's worth of white.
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

/// A number for each lane of each corner.
using Corners = std::array<std::int32_t, std::size_t{4} * lanes>;

/// The four nodes around each colour, from the darkest to the lightest, and the fractions between
/// them.
struct Tetrahedra {
  HWY_ALIGN Corners nodes;
  /// The nodes' words in each of the table's layers, once fetched.
  HWY_ALIGN std::array<Corners, 2> words;
  Floats maximum;
  Floats middle;
  Floats minimum;
};

/// Just short of the last node, so that white has a cell above it.
HWY_INLINE float cells_per_unit(const PackedLut& lut) {
  return static_cast<float>(lut.size - 1) * (1 - 2e-7F);
}

/// `colour` lies within the unit cube.
HWY_INLINE void locate(const PackedLut& lut, const Triple& colour, Tetrahedra& found) {
  const auto size = static_cast<float>(lut.size);
  const Floats scale = all(cells_per_unit(lut));
  const Triple scaled{colour.r * scale, colour.g * scale, colour.b * scale};
  const Triple cell{hn::Floor(scaled.r), hn::Floor(scaled.g), hn::Floor(scaled.b)};
  const Triple fraction{scaled.r - cell.r, scaled.g - cell.g, scaled.b - cell.b};
  const Floats higher = hn::Max(fraction.g, fraction.b);
  const Floats lower = hn::Min(fraction.g, fraction.b);
  const Floats maximum = hn::Max(fraction.r, higher);
  const Floats minimum = hn::Min(fraction.r, lower);
  const auto stride_of = [&](Floats chosen) HWY_ATTR {
    return hn::IfThenElse(hn::RebindMask(IntTag(), fraction.r == chosen), all(1),
                          hn::IfThenElse(hn::RebindMask(IntTag(), fraction.g == chosen),
                                         all(lut.size), all(lut.size * lut.size)));
  };
  const Ints first =
      hn::ConvertTo(IntTag(), hn::MulAdd(hn::MulAdd(cell.b, all(size), cell.g), all(size), cell.r));
  const Ints last = first + all(1 + lut.size + lut.size * lut.size);
  hn::Store(first, IntTag(), &found.nodes[0]);
  hn::Store(first + stride_of(maximum), IntTag(), &found.nodes[lanes]);
  hn::Store(last - stride_of(minimum), IntTag(), &found.nodes[2 * lanes]);
  hn::Store(last, IntTag(), &found.nodes[3 * lanes]);
  found.maximum = maximum;
  found.middle = hn::Max(lower, hn::Min(fraction.r, higher));
  found.minimum = minimum;
}

/// Plain loads beat the gather instructions, once the indices lie ready in memory.
HWY_INLINE void fetch(const PackedLut::Layer& layer, const Corners& nodes, Corners& words) {
  const std::int32_t* const table = layer.words.data();
  HWY_UNROLL(64)
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    words[i] = table[nodes[i]];
  }
}

HWY_INLINE Triple operator-(const Triple& a, const Triple& b) {
  return {a.r - b.r, a.g - b.g, a.b - b.b};
}
HWY_INLINE Triple plus_times(const Triple& base, const Triple& counts, Rgb step) {
  return {hn::MulAdd(counts.r, all(step.r), base.r), hn::MulAdd(counts.g, all(step.g), base.g),
          hn::MulAdd(counts.b, all(step.b), base.b)};
}

/// Interpolates within tetrahedra whose words have been fetched.
HWY_INLINE Reading read(const PackedLut& lut, const Tetrahedra& around) {
  Reading reading{all(lut.base), all(Rgb{})};
  const auto add = [&](const Corners& words, Rgb step) HWY_ATTR {
    const auto counts = [&](int corner) HWY_ATTR {
      return counts_in(hn::Load(IntTag(), &words[corner * lanes]));
    };
    const Triple dark = counts(0);
    const Triple light = counts(3);
    Triple sum = plus_times(dark, dark, hn::Neg(around.maximum));
    sum = plus_times(sum, counts(1), around.maximum - around.middle);
    sum = plus_times(sum, counts(2), around.middle - around.minimum);
    reading.departure = plus_times(reading.departure, plus_times(sum, light, around.minimum), step);
    reading.slope = plus_times(reading.slope, light - dark, step);
  };
  add(around.words[0], lut.layers.front().step);
  if (lut.layers.size() > 1) {
    add(around.words[1], lut.layers.back().step);
  }
  return reading;
}

/// The positions in a table that one vector of blocks needs.
struct Probes {
  std::array<Tetrahedra, 4> at;
  int count;

  HWY_INLINE void fetch_from(const PackedLut& lut) {
    for (std::size_t layer = 0; layer < lut.layers.size(); ++layer) {
      for (int i = 0; i < count; ++i) {
        fetch(lut.layers[layer], at[i].nodes, at[i].words[layer]);
      }
    }
  }
};

}  // namespace stereofuse::HWY_NAMESPACE::colour_vectors
HWY_AFTER_NAMESPACE();

#endif
