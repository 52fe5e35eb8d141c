#include "calibration/correction/apply_correction.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <type_traits>

#include "calibration/correction/packed_lut.hpp"
#include "core/sample_coding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "calibration/correction/apply_correction.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "calibration/correction/table_reading-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {
using namespace colour_vectors;

/// The field's gain less one.
HWY_INLINE Floats excess_gain(const GainField::Polynomial& row, int channel, Floats x) {
  Floats sum = all(row[GainField::degree][channel]);
  for (int power = GainField::degree - 1; power >= 0; --power) {
    sum = hn::MulAdd(sum, x, all(row[power][channel]));
  }
  return sum - all(1.F);
}

HWY_INLINE Floats gained(Floats value, Floats excess) {
  const Floats lever = hn::Min(value + all(gain_offset), value * all(gain_toe_slope));
  return unit(hn::MulAdd(hn::Max(lever, all(0.F)), excess, value));
}

/// Corrects one row of chroma samples and the pixels that share them, `Across` by `Down` to each.
template <typename Sample, int Across, int Down>
class RowCorrector {
 public:
  RowCorrector(const Correction& correction, const PackedLut& lut, const Frame& source,
               const Frame& target)
      : field_(correction.field),
        lut_(lut),
        source_(source),
        target_(target),
        coding_(source.format()),
        max_code_(source.format().max_code()),
        highlight_weight_(correction.keeps_highlights_neutral ? 1.F : 0.F) {
    for (Rgb& row : coding_.codes_from_colour) {
      row = row * correction.strength;
    }
  }

  void correct_row(int y) const {
    const Size size = source_.size();
    Rows in{};
    Rows out{};
    for (int i = 0; i < Down + 2; ++i) {
      const int plane = std::max(0, i - Down + 1);
      const int row = i < Down ? std::min(y * Down + i, size.height - 1) : y;
      in[i] = source_.plane(plane).template row<Sample>(row);
      out[i] = target_.plane(plane).template row<Sample>(row);
    }
    const float centre = static_cast<float>(y * Down) + (Down - 1) / 2.F;
    const GainField::Polynomial gains = field_.along_row(place_of({0, centre}, size).y);
    const Floats dither = dither_row(y);
    int x = 0;
    for (; (x + lanes) * Across <= size.width; x += lanes) {
      correct_vector(in, out, x, gains_at(gains, x), dither);
    }
    if (x * Across < size.width) {
      correct_tail(in, out, x, gains_at(gains, x), dither);
    }
  }

 private:
  /// `Down` rows of the first plane, then one of each other plane.
  using Rows = std::array<Sample*, Down + 2>;
  /// Two neighbouring samples are moved as one number.
  using Pair = std::conditional_t<sizeof(Sample) == 1, std::uint16_t, std::int32_t>;
  using Run = std::conditional_t<Across == 2, Pair, Sample>;
  static constexpr int sample_bits = 8 * sizeof(Sample);
  static constexpr int pixels = Across * Down;
  static constexpr float gentle_span = 1.F / 16;

  template <typename Stored>
  static HWY_INLINE Ints load(const Sample* from) {
    const auto stored =
        hn::LoadU(hn::Rebind<Stored, IntTag>(), reinterpret_cast<const Stored*>(from));
    if constexpr (sizeof(Stored) == 4) {
      return stored;
    } else {
      return hn::PromoteTo(IntTag(), stored);
    }
  }

  template <typename Stored>
  static HWY_INLINE void store(Ints codes, Sample* to) {
    const hn::Rebind<Stored, IntTag> tag;
    if constexpr (sizeof(Stored) == 4) {
      hn::StoreU(codes, tag, reinterpret_cast<Stored*>(to));
    } else {
      hn::StoreU(hn::DemoteTo(tag, codes), tag, reinterpret_cast<Stored*>(to));
    }
  }

  /// Bayer's 4 by 4 thresholds, between 0 and 1.
  static Floats dither_row(int y) {
    constexpr std::array<float, 16> order{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    std::array<float, lanes> row{};
    for (int x = 0; x < lanes; ++x) {
      row[x] = (order[y % 4 * 4 + x % 4] + 0.5F) / 16;
    }
    return hn::LoadU(FloatTag(), row.data());
  }

  [[nodiscard]] HWY_INLINE Triple gains_at(const GainField::Polynomial& row, int x) const {
    const float pitch = 2.F * Across / static_cast<float>(source_.size().width);
    const Floats place = hn::MulAdd(hn::Iota(FloatTag(), 0) + all(static_cast<float>(x)),
                                    all(pitch), all(pitch / 2 - 1));
    return {excess_gain(row, 0, place), excess_gain(row, 1, place), excess_gain(row, 2, place)};
  }

  [[nodiscard]] HWY_INLINE Ints rounded(Floats code, Floats dither) const {
    const Ints whole = hn::ConvertTo(IntTag(), code + dither);
    return hn::Min(hn::Max(whole, all(0)), all(max_code_));
  }

  [[nodiscard]] HWY_INLINE Triple colour_of(Floats first, Floats second, Floats third) const {
    return times(coding_.colour_from_codes,
                 {first - all(coding_.black.r), second - all(coding_.black.g),
                  third - all(coding_.black.b)});
  }

  /// The changes at a block's darkest and brightest pixel. Gathers cost most, so where all blocks
  /// span little, one reading and its slope serve both ends.
  [[nodiscard]] HWY_INLINE std::array<Triple, 2> changes_at_ends(const Triple& darkest, Floats span,
                                                                 const Triple& gains) const {
    const Triple dark = unit(darkest);
    if constexpr (pixels == 1) {
      const Triple change = change_of(dark, look_up(lut_, dark).departure, gains);
      return {change, change};
    } else {
      const Triple white = all(Rgb::grey(1));
      const Triple bright = unit(plus_times(darkest, white, span));
      const Floats half = span * all(0.5F);
      const bool gentle = hn::AllTrue(FloatTag(), span < all(gentle_span));
      const Reading reading = look_up(lut_, gentle ? unit(plus_times(darkest, white, half)) : dark);
      if (gentle) {
        return {change_of(dark, plus_times(reading.departure, reading.slope, hn::Neg(half)), gains),
                change_of(bright, plus_times(reading.departure, reading.slope, half), gains)};
      }
      return {change_of(dark, reading.departure, gains),
              change_of(bright, look_up(lut_, bright).departure, gains)};
    }
  }

  /// The vector twin of `Correction::operator()`, as a change of the three codes.
  [[nodiscard]] HWY_INLINE Triple change_of(const Triple& inside, const Triple& departure,
                                            const Triple& gains) const {
    const Triple mapped = plus_times(inside, departure, all(1.F));
    const Triple change{gained(mapped.r, gains.r) - inside.r, gained(mapped.g, gains.g) - inside.g,
                        gained(mapped.b, gains.b) - inside.b};
    const Floats darkest = hn::Min(inside.r, hn::Min(inside.g, inside.b));
    const Floats clipped = unit((darkest - all(highlight_start)) *
                                all(highlight_weight_ / (highlight_end - highlight_start)));
    const Floats even = hn::Max(change.r, hn::Max(change.g, change.b));
    const Floats share = clipped * clipped;
    return times(coding_.codes_from_colour,
                 {between(change.r, even, share), between(change.g, even, share),
                  between(change.b, even, share)});
  }

  HWY_INLINE void correct_vector(const Rows& in, const Rows& out, int x, const Triple& gains,
                                 Floats dither) const {
    std::array<Floats, pixels> lumas;
    for (int row = 0; row < Down; ++row) {
      const Ints run = load<Run>(in[row] + x * Across);
      const Ints mask = all((1 << sample_bits) - 1);
      lumas[row * Across] = to_floats(run & mask);
      if constexpr (Across == 2) {
        lumas[row * 2 + 1] = to_floats(hn::ShiftRight<sample_bits>(run) & mask);
      }
    }
    const Floats second = to_floats(load<Sample>(in[Down] + x));
    const Floats third = to_floats(load<Sample>(in[Down + 1] + x));
    Floats darkest = lumas[0];
    Floats brightest = lumas[0];
    Floats total = lumas[0];
    for (int i = 1; i < pixels; ++i) {
      darkest = hn::Min(darkest, lumas[i]);
      brightest = hn::Max(brightest, lumas[i]);
      total = total + lumas[i];
    }
    const std::array<Triple, 2> ends =
        changes_at_ends(colour_of(darkest, second, third),
                        (brightest - darkest) * all(coding_.colour_from_codes[0][0]), gains);
    const Triple& dark = ends[0];
    const Triple& bright = ends[1];
    const Floats per_code = all(1.F) / hn::Max(brightest - darkest, all(1.F));
    const Floats slope = (bright.r - dark.r) * per_code;
    const auto new_luma = [&](int i) HWY_ATTR {
      // The pixels of one block share out the thresholds, a quarter apart.
      constexpr std::array<float, 4> phases{0, 0.5F, 0.75F, 0.25F};
      const Floats threshold = dither + all(phases[i]);
      return rounded(hn::MulAdd(lumas[i] - darkest, slope, lumas[i] + dark.r),
                     threshold - hn::Floor(threshold));
    };
    for (int row = 0; row < Down; ++row) {
      Ints run = new_luma(row * Across);
      if constexpr (Across == 2) {
        run = run | hn::ShiftLeft<sample_bits>(new_luma(row * 2 + 1));
      }
      store<Run>(run, out[row] + x * Across);
    }
    const Floats mean = hn::MulSub(total, all(1.F / pixels), darkest) * per_code;
    store<Sample>(rounded(second + between(dark.g, bright.g, mean), dither), out[Down] + x);
    store<Sample>(rounded(third + between(dark.b, bright.b, mean), dither), out[Down + 1] + x);
  }

  /// The end of a row goes through a padded copy, so that nothing outside the frame is touched.
  HWY_NOINLINE void correct_tail(const Rows& in, const Rows& out, int x, const Triple& gains,
                                 Floats dither) const {
    alignas(Pair) std::array<std::array<Sample, lanes * Across>, Down + 2> padded{};
    const auto start = [&](int i) { return i < Down ? x * Across : x; };
    const auto count = [&](int i) { return source_.plane_size(i < Down ? 0 : 1).width - start(i); };
    Rows rows{};
    for (int i = 0; i < Down + 2; ++i) {
      rows[i] = padded[i].data();
      for (int k = 0; k < lanes * Across; ++k) {
        padded[i][k] = in[i][start(i) + std::min(k, count(i) - 1)];
      }
    }
    correct_vector(rows, rows, 0, gains, dither);
    for (int i = 0; i < Down + 2; ++i) {
      std::copy_n(rows[i], count(i), out[i] + start(i));
    }
  }

  const GainField& field_;
  const PackedLut& lut_;
  const Frame& source_;
  const Frame& target_;
  SampleCoding coding_;
  int max_code_;
  float highlight_weight_;
};

template <typename Sample>
void correct_rows_of(const Correction& correction, const PackedLut& lut, const Frame& source,
                     const Frame& target, const tbb::blocked_range<int>& rows) {
  const auto run = [&](const auto& corrector) HWY_ATTR {
    for (int y = rows.begin(); y < rows.end(); ++y) {
      corrector.correct_row(y);
    }
  };
  switch (source.format().subsampling) {
    case Subsampling::s444:
      return run(RowCorrector<Sample, 1, 1>(correction, lut, source, target));
    case Subsampling::s422:
      return run(RowCorrector<Sample, 2, 1>(correction, lut, source, target));
    case Subsampling::s420:
      return run(RowCorrector<Sample, 2, 2>(correction, lut, source, target));
  }
}

void correct_rows(const Correction& correction, const PackedLut& lut, const Frame& source,
                  const Frame& target, const tbb::blocked_range<int>& rows) {
  if (source.format().bytes_per_sample() == 1) {
    correct_rows_of<std::uint8_t>(correction, lut, source, target, rows);
  } else {
    correct_rows_of<std::uint16_t>(correction, lut, source, target, rows);
  }
}

}  // namespace
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(correct_rows);

void apply_correction(const Correction& correction, const Frame& source, const Frame& target) {
  if (source.size() != target.size() || source.format().depth != target.format().depth ||
      source.format().subsampling != target.format().subsampling) {
    throw std::invalid_argument("a correction changes neither size nor format");
  }
  if (correction.is_identity()) {
    if (source.plane(0).data != target.plane(0).data) {
      copy_samples(source, target);
    }
    return;
  }
  const PackedLut lut(correction.lut, 0.25F / static_cast<float>(source.format().max_code()));
  constexpr int rows_per_task = 64;
  tbb::parallel_for(tbb::blocked_range<int>(0, source.plane_size(1).height, rows_per_task),
                    [&](const tbb::blocked_range<int>& rows) {
                      HWY_DYNAMIC_DISPATCH(correct_rows)(correction, lut, source, target, rows);
                    });
}

}  // namespace stereofuse
#endif
