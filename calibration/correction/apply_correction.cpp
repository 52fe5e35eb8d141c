#include "calibration/correction/apply_correction.hpp"

#include <array>

#include "calibration/correction/each_band.hpp"
#include "calibration/correction/packed_lut.hpp"
#include "core/sample_coding.hpp"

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
        joined_spread_(
            frame.format().depth > 8 ? static_cast<float>(frame.format().max_code()) / 500 : 1.F) {
    const Size block = frame.format().block(1);
    const float centre = (y + 0.5F) * static_cast<float>(block.height) - 0.5F;
    gains_ = correction.field.along_row(place_of({0, centre}, frame.size()).y);
    gains_[0] = gains_[0] - Rgb::grey(1);
    pitch_ = static_cast<float>(2 * block.width) / static_cast<float>(frame.size().width);
    for (Rgb& row : coding_.codes_from_colour) {
      row = row * correction.strength;
    }
  }

  /// Blocks that lie within `spread` of their mean chroma, and span little, change alike.
  template <std::size_t Pixels>
  [[nodiscard]] HWY_INLINE bool may_join(const Blocks<Pixels>& both, Floats spread) const {
    const Floats span = (both.brightest() - both.darkest()) * all(coding_.colour_from_codes[0][0]);
    return hn::AllTrue(FloatTag(), hn::And(span < all(gentle_span), spread <= all(joined_spread_)));
  }

  /// The table is read at a block's darkest and brightest pixel. Readings cost most, so where all
  /// blocks span little, one reading between them and its slope serve both.
  template <std::size_t Pixels>
  HWY_INLINE void aim(const Blocks<Pixels>& blocks, Probes& probes) const {
    const Floats darkest = blocks.darkest();
    const Floats brightest = blocks.brightest();
    const Floats span = (brightest - darkest) * all(coding_.colour_from_codes[0][0]);
    if (Pixels == 1 || hn::AllTrue(FloatTag(), span < all(gentle_span))) {
      probes.count = 1;
      locate(lut, unit(blocks.colour_at((darkest + brightest) * all(0.5F), coding_)), probes.at[0]);
    } else {
      probes.count = 2;
      locate(lut, unit(blocks.colour_at(darkest, coding_)), probes.at[0]);
      locate(lut, unit(blocks.colour_at(brightest, coding_)), probes.at[1]);
    }
  }

  template <std::size_t Pixels>
  HWY_INLINE Blocks<Pixels> operator()(Blocks<Pixels> blocks, const Probes& probes, int x) const {
    const Floats darkest = blocks.darkest();
    const Floats span = blocks.brightest() - darkest;
    const std::array<Triple, 2> ends =
        changes_at_ends<Pixels>(blocks.colour_at(darkest, coding_),
                                span * all(coding_.colour_from_codes[0][0]), probes, gains_at(x));
    const Triple& dark = ends[0];
    const Triple& bright = ends[1];
    const Floats per_code = all(1.F) / hn::Max(span, all(1.F));
    const Floats slope = (bright.r - dark.r) * per_code;
    const Floats mean = (blocks.mean() - darkest) * per_code;
    HWY_UNROLL(8)
    for (Floats& luma : blocks.lumas) {
      luma = hn::MulAdd(luma - darkest, slope, luma + dark.r);
    }
    blocks.second = blocks.second + between(dark.g, bright.g, mean);
    blocks.third = blocks.third + between(dark.b, bright.b, mean);
    return blocks;
  }

  const PackedLut& lut;

 private:
  static constexpr float gentle_span = 1.F / 16;

  [[nodiscard]] HWY_INLINE Triple gains_at(int x) const {
    const Floats place = hn::MulAdd(lane_numbers(FloatTag()) + all(static_cast<float>(x)),
                                    all(pitch_), all(pitch_ / 2 - 1));
    return {excess_gain(gains_, 0, place), excess_gain(gains_, 1, place),
            excess_gain(gains_, 2, place)};
  }

  /// The changes at a block's darkest and brightest pixel.
  template <std::size_t Pixels>
  [[nodiscard]] HWY_INLINE std::array<Triple, 2> changes_at_ends(const Triple& darkest, Floats span,
                                                                 const Probes& probes,
                                                                 const Triple& gains) const {
    const Triple dark = unit(darkest);
    const Reading reading = read(lut, probes.at[0]);
    if constexpr (Pixels == 1) {
      const Triple change = change_of(dark, reading.departure, gains);
      return {change, change};
    } else {
      const Triple bright = unit({darkest.r + span, darkest.g + span, darkest.b + span});
      if (probes.count == 1) {
        const Floats half = span * all(cells_per_unit(lut) / 2);
        return {change_of(dark, plus_times(reading.departure, reading.slope, hn::Neg(half)), gains),
                change_of(bright, plus_times(reading.departure, reading.slope, half), gains)};
      }
      return {change_of(dark, reading.departure, gains),
              change_of(bright, read(lut, probes.at[1]).departure, gains)};
    }
  }

  /// The vector twin of `Correction::operator()`, as a change of the three codes.
  [[nodiscard]] HWY_INLINE Triple change_of(const Triple& inside, const Triple& departure,
                                            const Triple& gains) const {
    const Triple mapped = plus_times(inside, departure, all(1.F));
    const Triple change{gained(mapped.r, gains.r) - inside.r, gained(mapped.g, gains.g) - inside.g,
                        gained(mapped.b, gains.b) - inside.b};
    const Floats darkest = hn::Min(inside.r, hn::Min(inside.g, inside.b));
    if (hn::AllTrue(FloatTag(), darkest <= all(highlight_start))) {
      return times(coding_.codes_from_colour, change);
    }
    const Floats clipped = unit((darkest - all(highlight_start)) *
                                all(highlight_weight_ / (highlight_end - highlight_start)));
    const Floats even = hn::Max(change.r, hn::Max(change.g, change.b));
    const Floats share = clipped * clipped;
    return times(coding_.codes_from_colour,
                 {between(change.r, even, share), between(change.g, even, share),
                  between(change.b, even, share)});
  }

  SampleCoding coding_;
  float highlight_weight_;
  float joined_spread_;          ///< In codes.
  GainField::Polynomial gains_;  ///< Less one.
  float pitch_ = 0;              ///< From one block's place to the next.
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
