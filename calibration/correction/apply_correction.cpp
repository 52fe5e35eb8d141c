#include "calibration/correction/apply_correction.hpp"

#include <array>

#include "calibration/correction/each_band.hpp"
#include "calibration/correction/packed_lut.hpp"
#include "core/image/sample_coding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "calibration/correction/apply_correction.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "calibration/correction/block_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {
using namespace colour_vectors;

HWY_INLINE Floats excess_gain(const GainField::Polynomial& row, int channel, Floats x) {
  Floats sum = all(row[GainField::degree][channel]);
  HWY_UNROLL(4)
  for (int power = GainField::degree - 1; power >= 0; --power) {
    sum = hn::MulAdd(sum, x, all(row[power][channel]));
  }
  return sum;
}

HWY_INLINE Floats gained(Floats value, Floats excess) {
  const Floats lever = hn::Min(value + all(gain_offset), value * all(gain_toe_slope));
  return unit(hn::MulAdd(hn::Max(lever, all(0.F)), excess, value));
}

/// Corrects the blocks of one row, or of two where `y` lies between them.
class RowCorrector {
 public:
  RowCorrector(const Correction& correction, const PackedLut& table, const Frame& frame, float y)
      : lut(table),
        coding_(frame.format()),
        highlight_weight_(correction.keeps_highlights_neutral ? 1.F : 0.F),
        joined_apart_(frame.format().depth > 8 ? static_cast<float>(frame.format().max_code()) / 250
                                               : 2.F) {
    const Size block = frame.format().block(1);
    const float centre = (y + 0.5F) * static_cast<float>(block.height) - 0.5F;
    gains_ = correction.field.along_row(normalise({0, centre}, frame.size()).y);
    gains_[0] = gains_[0] - Rgb::grey(1);
    pitch_ = static_cast<float>(2 * block.width) / static_cast<float>(frame.size().width);
    for (Rgb& row : coding_.codes_from_colour) {
      row = row * correction.strength;
    }
  }

  /// Blocks of nearly one chroma that span little change alike.
  [[nodiscard]] HWY_INLINE bool may_join(const Outline& upper, const Outline& lower) const {
    const Floats apart =
        hn::Max(hn::Abs(upper.second - lower.second), hn::Abs(upper.third - lower.third));
    return hn::AllTrue(FloatTag(), hn::And(span_of(joined(upper, lower)) < all(gentle_span),
                                           apart <= all(joined_apart_)));
  }

  /// The table is read at a block's darkest and brightest pixel. Readings cost most, so where all
  /// blocks span little, one reading between them and its slope serve both.
  HWY_INLINE void aim(const Outline& blocks, Probes& probes) const {
    if (hn::AllTrue(FloatTag(), span_of(blocks) < all(gentle_span))) {
      probes.count = 1;
      locate(lut, unit(colour_at(blocks.middle(), blocks)), probes.at[0]);
    } else {
      probes.count = 2;
      locate(lut, unit(colour_at(blocks.darkest, blocks)), probes.at[0]);
      locate(lut, unit(colour_at(blocks.brightest, blocks)), probes.at[1]);
    }
  }
  template <std::size_t Pixels>
  HWY_INLINE void aim(const Blocks<Pixels>& blocks, Probes& probes) const {
    aim(blocks.outline(), probes);
  }

  HWY_INLINE Shift operator()(const Outline& blocks, const Probes& probes, int x) const {
    const Floats span = span_of(blocks);
    const std::array<Triple, 2> ends =
        changes_of(colour_at(blocks.darkest, blocks), span, departures_at_ends(probes, span), x);
    const Triple& dark = ends[0];
    const Triple& bright = ends[1];
    const Floats per_code = all(1.F) / hn::Max(blocks.brightest - blocks.darkest, all(1.F));
    const Floats slope = (bright.r - dark.r) * per_code;
    const Floats mean = (blocks.mean - blocks.darkest) * per_code;
    return {slope + all(1.F), hn::NegMulAdd(slope, blocks.darkest, dark.r),
            between(dark.g, bright.g, mean), between(dark.b, bright.b, mean)};
  }
  template <std::size_t Pixels>
  HWY_INLINE Blocks<Pixels> operator()(const Blocks<Pixels>& blocks, const Probes& probes,
                                       int x) const {
    if constexpr (Pixels == 1) {
      const Triple change = changes_of<1>(blocks.colour_at(blocks.lumas[0], coding_), all(0.F),
                                          {read(lut, probes.at[0]).departure}, x)[0];
      return blocks.shifted({all(1.F), change.r, change.g, change.b});
    } else {
      return blocks.shifted((*this)(blocks.outline(), probes, x));
    }
  }

  const PackedLut& lut;

 private:
  static constexpr float gentle_span = 1.F / 16;

  [[nodiscard]] HWY_INLINE Floats span_of(const Outline& blocks) const {
    return (blocks.brightest - blocks.darkest) * all(coding_.colour_from_codes[0][0]);
  }
  [[nodiscard]] HWY_INLINE Triple colour_at(Floats luma, const Outline& blocks) const {
    return colour_of(luma, blocks.second, blocks.third, coding_);
  }

  /// How the table departs from the identity at a block's darkest and brightest pixel.
  [[nodiscard]] HWY_INLINE std::array<Triple, 2> departures_at_ends(const Probes& probes,
                                                                    Floats span) const {
    const Reading reading = read(lut, probes.at[0]);
    if (probes.count == 2) {
      return {reading.departure, read(lut, probes.at[1]).departure};
    }
    const Floats half = span * all(cells_per_unit(lut) / 2);
    return {plus_times(reading.departure, reading.slope, hn::Neg(half)),
            plus_times(reading.departure, reading.slope, half)};
  }

  /// The vector twin of `Correction::operator()`, as changes of the three codes: for `darkest`, and
  /// for a second colour with `span` more of white.
  template <std::size_t Count>
  [[nodiscard]] HWY_INLINE std::array<Triple, Count> changes_of(
      const Triple& darkest, Floats span, const std::array<Triple, Count>& departures,
      int x) const {
    const Floats position = hn::MulAdd(lane_numbers(FloatTag()) + all(static_cast<float>(x)),
                                       all(pitch_), all(pitch_ / 2 - 1));
    const auto inside = [&](Floats value, std::size_t i)
                            HWY_ATTR { return unit(i == 0 ? value : value + span); };
    std::array<Triple, Count> changes;
    // Channel by channel, so that what is in use fits the registers.
    const auto change = [&](int index, Floats Triple::* channel) HWY_ATTR {
      const Floats excess = excess_gain(gains_, index, position);
      HWY_UNROLL(2)
      for (std::size_t i = 0; i < Count; ++i) {
        const Floats value = inside(darkest.*channel, i);
        changes[i].*channel = gained(value + departures[i].*channel, excess) - value;
      }
    };
    change(0, &Triple::r);
    change(1, &Triple::g);
    change(2, &Triple::b);
    const Floats minimum = hn::Min(darkest.r, hn::Min(darkest.g, darkest.b));
    if (HWY_UNLIKELY(!hn::AllTrue(FloatTag(), minimum + span <= all(highlight_start)))) {
      HWY_UNROLL(2)
      for (std::size_t i = 0; i < Count; ++i) {
        changes[i] = evened_near_white(changes[i], inside(minimum, i));
      }
    }
    HWY_UNROLL(2)
    for (std::size_t i = 0; i < Count; ++i) {
      changes[i] = times(coding_.codes_from_colour, changes[i]);
    }
    return changes;
  }

  [[nodiscard]] HWY_INLINE Triple evened_near_white(const Triple& change,
                                                    Floats min_channel) const {
    const Floats clipped = unit((min_channel - all(highlight_start)) *
                                all(highlight_weight_ / (highlight_end - highlight_start)));
    const Floats even = hn::Max(change.r, hn::Max(change.g, change.b));
    const Floats fraction = clipped * clipped;
    return {between(change.r, even, fraction), between(change.g, even, fraction),
            between(change.b, even, fraction)};
  }

  SampleCoding coding_;
  float highlight_weight_;
  float joined_apart_;           ///< In codes.
  GainField::Polynomial gains_;  ///< Less one.
  float pitch_ = 0;              ///< From one block's position to the next.
};

void correct_rows(const Correction& correction, const PackedLut& lut, const Frame& source,
                  const Frame& target, int first, int end) {
  const auto corrector = [&](int y, float below) HWY_ATTR {
    return RowCorrector(correction, lut, source, static_cast<float>(y) + below);
  };
  int y = first;
  for (; y + 1 < end && source.format().subsampling == Subsampling::s420; y += 2) {
    change_two_rows(source, target, y, corrector(y, 0.5F));
  }
  for (; y < end; ++y) {
    change_row(source, target, y, corrector(y, 0));
  }
}

}  // namespace
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(correct_rows);

void apply_correction(const Correction& correction, const Frame& source, const Frame& target) {
  if (correction.is_identity()) {
    if (source.plane(0).data != target.plane(0).data) {
      copy_samples(source, target);
    }
    return;
  }
  const PackedLut lut(correction.lut, 0.25F / static_cast<float>(source.format().max_code()));
  for_each_band(source, target, [&](int first, int end) {
    HWY_DYNAMIC_DISPATCH(correct_rows)(correction, lut, source, target, first, end);
  });
}

}  // namespace stereofuse
#endif
