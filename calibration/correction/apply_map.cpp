#include "calibration/correction/apply_map.hpp"

#include <array>

#include "calibration/correction/each_band.hpp"
#include "core/image/sample_coding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "calibration/correction/apply_map.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "calibration/correction/block_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {
using namespace colour_vectors;

/// Gives each pixel the colour `mapped(its colour, its index in the block)`.
template <std::size_t Pixels, typename Mapped>
HWY_INLINE Blocks<Pixels> each_mapped(Blocks<Pixels> blocks, const SampleCoding& coding,
                                      const Mapped& mapped) {
  Triple total = all(Rgb{});
  HWY_UNROLL(4)
  for (std::size_t pixel = 0; pixel < Pixels; ++pixel) {
    Floats& luma = blocks.lumas[pixel];
    const Triple colour = unit(mapped(unit(blocks.colour_at(luma, coding)), pixel));
    luma = weigh(coding.codes_from_colour[0], colour) + all(coding.black.r);
    total = plus_times(total, colour, all(1.F / Pixels));
  }
  blocks.second = weigh(coding.codes_from_colour[1], total) + all(coding.black.g);
  blocks.third = weigh(coding.codes_from_colour[2], total) + all(coding.black.b);
  return blocks;
}

struct TableKernel {
  const PackedLut& lut;
  SampleCoding coding;
  float straight_radius = 0;  ///< How far the table is taken for a line.

  template <std::size_t Pixels>
  HWY_INLINE void aim(const Blocks<Pixels>& blocks, Probes& probes) const {
    if constexpr (Pixels > 1) {
      // Readings cost most, so where all blocks span little, one reading and its slope serve each.
      const Outline outline = blocks.outline();
      const Floats middle = outline.middle();
      const Triple centre = blocks.colour_at(middle, coding);
      const Floats radius = (outline.brightest - middle) * all(coding.colour_from_codes[0][0]);
      const Floats lowest = hn::Min(centre.r, hn::Min(centre.g, centre.b));
      const Floats highest = hn::Max(centre.r, hn::Max(centre.g, centre.b));
      const Floats room = hn::Max(hn::Min(lowest, all(1.F) - highest), all(1e-6F));
      if (hn::AllTrue(FloatTag(), radius <= hn::Min(room, all(straight_radius)))) {
        probes.count = 1;
        return locate(lut, unit(centre), probes.at[0]);
      }
    }
    probes.count = Pixels;
    HWY_UNROLL(4)
    for (std::size_t pixel = 0; pixel < Pixels; ++pixel) {
      locate(lut, unit(blocks.colour_at(blocks.lumas[pixel], coding)), probes.at[pixel]);
    }
  }

  template <std::size_t Pixels>
  HWY_INLINE Blocks<Pixels> operator()(const Blocks<Pixels>& blocks, const Probes& probes,
                                       int /*x*/) const {
    if (Pixels > 1 && probes.count == 1) {
      const Floats middle = blocks.outline().middle();
      const Floats cells_per_code = all(coding.colour_from_codes[0][0] * cells_per_unit(lut));
      const Reading reading = read(lut, probes.at[0]);
      return each_mapped(blocks, coding, [&](const Triple& colour, std::size_t pixel) HWY_ATTR {
        return plus_times(plus_times(colour, reading.departure, all(1.F)), reading.slope,
                          (blocks.lumas[pixel] - middle) * cells_per_code);
      });
    }
    return each_mapped(blocks, coding, [&](const Triple& colour, std::size_t pixel) HWY_ATTR {
      return plus_times(colour, read(lut, probes.at[pixel]).departure, all(1.F));
    });
  }
};

struct FunctionKernel {
  const ColourMap& map;
  SampleCoding coding;

  template <std::size_t Pixels>
  HWY_INLINE Blocks<Pixels> operator()(const Blocks<Pixels>& blocks, const Probes& /*none*/,
                                       int /*x*/) const {
    return each_mapped(blocks, coding, [&](const Triple& colour, std::size_t /*pixel*/) HWY_ATTR {
      std::array<std::array<float, lanes>, 3> channels{};
      hn::StoreU(colour.r, FloatTag(), channels[0].data());
      hn::StoreU(colour.g, FloatTag(), channels[1].data());
      hn::StoreU(colour.b, FloatTag(), channels[2].data());
      for (int lane = 0; lane < lanes; ++lane) {
        const Rgb mapped = map({channels[0][lane], channels[1][lane], channels[2][lane]});
        for (int c = 0; c < 3; ++c) {
          channels[c][lane] = mapped[c];
        }
      }
      return Triple{hn::LoadU(FloatTag(), channels[0].data()),
                    hn::LoadU(FloatTag(), channels[1].data()),
                    hn::LoadU(FloatTag(), channels[2].data())};
    });
  }
};

void look_up_rows(const PackedLut& lut, const Frame& source, const Frame& target, int first,
                  int end) {
  const float cell = 1 / static_cast<float>(std::max(lut.size - 1, 32));
  const TableKernel kernel{lut, SampleCoding(source.format()),
                           cell / (source.format().depth > 8 ? 4.F : 2.F)};
  for (int y = first; y < end; ++y) {
    change_row(source, target, y, kernel);
  }
}

void map_rows(const ColourMap& map, const Frame& source, const Frame& target, int first, int end) {
  const FunctionKernel kernel{map, SampleCoding(source.format())};
  for (int y = first; y < end; ++y) {
    change_row(source, target, y, kernel);
  }
}

}  // namespace
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(look_up_rows);
HWY_EXPORT(map_rows);

void apply_table(const PackedLut& lut, const Frame& source, const Frame& target) {
  for_each_band(source, target, [&](int first, int end) {
    HWY_DYNAMIC_DISPATCH(look_up_rows)(lut, source, target, first, end);
  });
}

void apply_map(const ColourMap& map, const Frame& source, const Frame& target) {
  for_each_band(source, target, [&](int first, int end) {
    HWY_DYNAMIC_DISPATCH(map_rows)(map, source, target, first, end);
  });
}

}  // namespace stereofuse
#endif
