#include "calibration/demosaic/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "calibration/demosaic/classic_methods.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "calibration/demosaic/tile_passes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::demosaicing::HWY_NAMESPACE {
namespace {

void bilinear(const TilePlane& mosaic, const ColourPlanes& result) {
  pass([&](const Here& at) HWY_ATTR {
    const Floats of_row = at.beside(mosaic, across);
    const Floats of_column = at.beside(mosaic, down);
    at.set(result.green, hn::IfThenElse(at.is_green, at(mosaic), times(0.5F, of_row + of_column)));
    at.set_red_and_blue(result, at(mosaic), of_row, of_column, at.corners(mosaic));
  });
}

/// Malvar, He and Cutler (2004): bilinear, plus a fixed fraction of the sample's own Laplacian.
void malvar(const TilePlane& mosaic, const ColourPlanes& result) {
  pass([&](const Here& at) HWY_ATTR {
    const Floats of_row = at.beside(mosaic, across);
    const Floats of_column = at.beside(mosaic, down);
    const Floats row_bump = at.bump(mosaic, across * 2);
    const Floats column_bump = at.bump(mosaic, down * 2);
    const Floats corner_bump = times(0.5F, at(mosaic) - at.corners(mosaic));
    at.set(result.green,
           hn::IfThenElse(at.is_green, at(mosaic),
                          times(0.5F, of_row + of_column) + times(0.25F, row_bump + column_bump)));
    at.set_red_and_blue(
        result, at(mosaic),
        of_row + corner_bump + times(0.25F, row_bump) - times(0.125F, column_bump),
        of_column + corner_bump + times(0.25F, column_bump) - times(0.125F, row_bump),
        at.corners(mosaic) + times(0.375F, row_bump + column_bump));
  });
}

/// Chang, Cheung and Pang (1999): colour differences averaged over the smoothest of eight
/// directions.
void vng(Tile& tile) {
  constexpr std::array<Step, 8> directions{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  const TilePlane& mosaic = tile.mosaic;
  const ColourPlanes& rough = tile.candidates[0];
  bilinear(mosaic, rough);
  pass([&](const Here& at) HWY_ATTR {
    std::array<Floats, 8> gradients;
    Floats minimum = all(1e9F);
    Floats maximum = all(0);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      const Step way = directions[i];
      const auto change = [&](Step from) HWY_ATTR {
        return apart(at(mosaic, from + way * 2), at(mosaic, from));
      };
      const Step side = way.sideways();
      gradients[i] = change(way * -1) + change({}) +
                     (way.x * way.y != 0
                          ? change({-way.x, 0}) + change({0, -way.y})
                          : times(0.5F, change(side) + change(side * -1) + change(side + way * -1) +
                                            change((side + way) * -1)));
      minimum = hn::Min(minimum, gradients[i]);
      maximum = hn::Max(maximum, gradients[i]);
    }
    const Floats threshold = hn::MulAdd(all(0.5F), maximum, minimum);
    const TilePlane& row_colour = at.in_red_row ? rough.red : rough.blue;
    const std::array planes{&rough.red, &rough.green, &rough.blue};
    std::array<Floats, 3> sums{all(0), all(0), all(0)};
    Floats count = all(0);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      const Floats taken = hn::IfThenElseZero(gradients[i] <= threshold, all(1));
      const Floats own = hn::IfThenElse(at.is_green, at(rough.green, directions[i]),
                                        at(row_colour, directions[i]));
      for (int c = 0; c < 3; ++c) {
        sums[c] = hn::MulAdd(taken, at(*planes[c], directions[i]) - own, sums[c]);
      }
      count = count + taken;
    }
    at.set(tile.result.red, at(mosaic) + sums[0] / count);
    at.set(tile.result.green, at(mosaic) + sums[1] / count);
    at.set(tile.result.blue, at(mosaic) + sums[2] / count);
  });
}

/// Green along one direction, with the sample's own curvature, kept between its two neighbours.
HWY_INLINE Floats green_along(const Here& at, const TilePlane& mosaic, Step way) {
  const Floats before = at(mosaic, way * -1);
  const Floats after = at(mosaic, way);
  return hn::IfThenElse(at.is_green, at(mosaic),
                        within(times(0.5F, before + after + at.bump(mosaic, way * 2)),
                               hn::Min(before, after), hn::Max(before, after)));
}

/// The colour that lies a step to each side, if its difference from green is constant.
HWY_INLINE Floats by_difference(const Here& at, const TilePlane& mosaic, const TilePlane& green,
                                Step way) {
  return at.beside(mosaic, way) + at.bump(green, way);
}

/// Chuan-kai Lin's method: each value comes from the direction with the least gradient.
void ppg(const TilePlane& mosaic, const ColourPlanes& result) {
  const TilePlane& green = result.green;
  pass([&](const Here& at) HWY_ATTR {
    const auto gradient = [&](Step way) HWY_ATTR {
      const auto change = [&](int from) HWY_ATTR {
        return apart(at(mosaic, way * from), at(mosaic, way * (from + 2)));
      };
      return times(3, change(-2) + change(-1) + change(0)) + times(2, change(-3) + change(1));
    };
    at.set(green, hn::IfThenElse(gradient(across) <= gradient(down),
                                 green_along(at, mosaic, across), green_along(at, mosaic, down)));
  });
  pass([&](const Here& at) HWY_ATTR {
    const auto gradient = [&](Step way) HWY_ATTR {
      return apart(at(mosaic, way), at(mosaic, way * -1)) + apart(at(green, way), at(green)) +
             apart(at(green, way * -1), at(green));
    };
    at.set_red_and_blue(result, at(mosaic), by_difference(at, mosaic, green, across),
                        by_difference(at, mosaic, green, down),
                        hn::IfThenElse(gradient({1, 1}) <= gradient({1, -1}),
                                       by_difference(at, mosaic, green, {1, 1}),
                                       by_difference(at, mosaic, green, {1, -1})));
  });
}

/// Lab's cube root, softened near black, of a value on either kind of curve.
HWY_INLINE Floats lightness_of(Floats value, MosaicEncoding encoding) {
  if (encoding == MosaicEncoding::perceptual) {
    return value;
  }
  const Floats light = hn::Max(value, all(0)) + all(0.003F);
  const Floats fourth_root = hn::Sqrt(hn::Sqrt(light));
  const Floats guess = fourth_root * hn::Sqrt(fourth_root);
  return times(1.F / 3, times(2, guess) + light / (guess * guess));
}

struct LabPlanes {
  const TilePlane& l;
  const TilePlane& a;
  const TilePlane& b;
};

/// One of AHD's two candidates, and its Lab with the channels taken for sRGB's.
void interpolate_along(const TilePlane& mosaic, Step way, MosaicEncoding encoding,
                       const ColourPlanes& planes, const LabPlanes& lab) {
  pass([&](const Here& at) HWY_ATTR { at.set(planes.green, green_along(at, mosaic, way)); });
  pass([&](const Here& at) HWY_ATTR {
    at.set_red_and_blue(planes, at(mosaic), by_difference(at, mosaic, planes.green, across),
                        by_difference(at, mosaic, planes.green, down),
                        at.corners(mosaic) + at(planes.green) - at.corners(planes.green));
    const auto axis = [&](Rgb row) HWY_ATTR {
      return lightness_of(times(row.r, at(planes.red)) + times(row.g, at(planes.green)) +
                              times(row.b, at(planes.blue)),
                          encoding);
    };
    const Floats y = axis({0.213F, 0.715F, 0.072F});
    at.set(lab.l, y);
    at.set(lab.a, times(500, axis({0.434F, 0.376F, 0.190F}) - y));
    at.set(lab.b, times(200, y - axis({0.018F, 0.109F, 0.873F})));
  });
}

/// Hirakawa and Parks (2005): of two candidates, the one whose neighbours are more alike in Lab.
void ahd(Tile& tile, MosaicEncoding encoding) {
  const auto& scratch = tile.scratch;
  const std::array<LabPlanes, 2> labs{
      {{scratch[0], scratch[1], scratch[2]}, {scratch[3], scratch[4], scratch[5]}}};
  const TilePlane& lead = scratch[6];
  interpolate_along(tile.mosaic, across, encoding, tile.candidates[0], labs[0]);
  interpolate_along(tile.mosaic, down, encoding, tile.candidates[1], labs[1]);
  pass([&](const Here& at) HWY_ATTR {
    const auto in_lightness = [&](const LabPlanes& lab, Step way)
                                  HWY_ATTR { return apart(at(lab.l, way), at(lab.l)); };
    const auto in_colour = [&](const LabPlanes& lab, Step way) HWY_ATTR {
      const Floats a = at(lab.a, way) - at(lab.a);
      const Floats b = at(lab.b, way) - at(lab.b);
      return hn::MulAdd(a, a, b * b);
    };
    const auto tolerance = [&](auto distance) HWY_ATTR {
      return hn::Min(hn::Max(distance(labs[0], across), distance(labs[0], across * -1)),
                     hn::Max(distance(labs[1], down), distance(labs[1], down * -1)));
    };
    const Floats lightness_tolerance = tolerance(in_lightness);
    const Floats colour_tolerance = tolerance(in_colour);
    Floats votes = all(0);
    for (const Step way : {across, across * -1, down, down * -1}) {
      for (const int side : {0, 1}) {
        const Mask alike = hn::And(in_lightness(labs[side], way) <= lightness_tolerance,
                                   in_colour(labs[side], way) <= colour_tolerance);
        votes = votes + hn::IfThenElseZero(alike, all(side == 0 ? -0.5F : 0.5F));
      }
    }
    at.set(lead, votes);
  });
  pass([&](const Here& at) HWY_ATTR {
    const Floats second_fraction = within(at.box(lead, 1) + all(0.5F), all(0), all(1));
    for (const auto channel : {&ColourPlanes::red, &ColourPlanes::green, &ColourPlanes::blue}) {
      const Floats first = at(tile.candidates[0].*channel);
      at.set(tile.result.*channel,
             hn::MulAdd(at(tile.candidates[1].*channel) - first, second_fraction, first));
    }
  });
}

void adaptive(Tile& tile, MosaicEncoding encoding) {
  constexpr float min_edge = 0.03F;
  const ColourPlanes& flat = tile.candidates[0];
  const TilePlane& lightness = tile.scratch[0];
  const TilePlane& is_edge = tile.scratch[1];
  ahd(tile, encoding);
  ppg(tile.mosaic, flat);
  pass([&](const Here& at) HWY_ATTR { at.set(lightness, lightness_of(at(flat.green), encoding)); });
  pass([&](const Here& at) HWY_ATTR {
    const auto sobel = [&](Step way) HWY_ATTR {
      return apart(at.blurred(lightness, way.sideways(), way),
                   at.blurred(lightness, way.sideways(), way * -1));
    };
    at.set(is_edge, hn::IfThenElseZero(sobel(across) + sobel(down) > all(min_edge), all(1)));
  });
  pass([&](const Here& at) HWY_ATTR {
    const Mask near_edge = at.box(is_edge, 1) > all(0);
    for (const auto channel : {&ColourPlanes::red, &ColourPlanes::green, &ColourPlanes::blue}) {
      at.set(tile.result.*channel,
             hn::IfThenElse(near_edge, at(tile.result.*channel), at(flat.*channel)));
    }
  });
}

void run_classic_method(Tile& tile, DemosaicMethod method, MosaicEncoding encoding) {
  switch (method) {
    case DemosaicMethod::malvar:
      return malvar(tile.mosaic, tile.result);
    case DemosaicMethod::vng:
      return vng(tile);
    case DemosaicMethod::ppg:
      return ppg(tile.mosaic, tile.result);
    case DemosaicMethod::ahd:
      return ahd(tile, encoding);
    case DemosaicMethod::adaptive:
      return adaptive(tile, encoding);
    default:
      return bilinear(tile.mosaic, tile.result);
  }
}

}  // namespace
}  // namespace stereofuse::demosaicing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse::demosaicing {

HWY_EXPORT(run_classic_method);

void demosaic_by_classic(Tile& tile, DemosaicMethod method, MosaicEncoding encoding) {
  HWY_DYNAMIC_DISPATCH(run_classic_method)(tile, method, encoding);
}

}  // namespace stereofuse::demosaicing
#endif
