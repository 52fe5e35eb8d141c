#include "calibration/adjust/adjustment.hpp"

#include <cmath>

#include "calibration/adjust/curve.hpp"
#include "calibration/adjust/hsl_changes.hpp"
#include "calibration/adjust/node_value.hpp"
#include "calibration/balance/temperature.hpp"
#include "core/colour/lab.hpp"

namespace stereofuse {
namespace {

/// The largest half float: beyond any picture, and far enough from overflow for one step.
Rgb bounded(Rgb colour) {
  return each_channel(colour, [](float value) { return std::clamp(value, -65504.F, 65504.F); });
}

struct MapMaker {
  ColourMap operator()(const ChannelGains& change) const {
    return {[change](Rgb c) { return srgb_from_linear(linear_from_srgb(c) * change.gains); }};
  }
  ColourMap operator()(const Exposure& change) const {
    return (*this)(ChannelGains{Rgb::grey(std::exp2(change.stops))});
  }
  ColourMap operator()(const ColourTemperature& change) const {
    const Rgb light = srgb_of({change.kelvin}) / srgb_of({});
    const Rgb gains = each_channel(light, [&](float v) { return std::pow(v, change.strength); });
    return (*this)(ChannelGains{gains / luma(gains)});
  }
  ColourMap operator()(const Brightness& change) const {
    return {[change](Rgb c) { return c + Rgb::grey(change.offset); }};
  }
  ColourMap operator()(const Contrast& change) const {
    return {[change](Rgb c) { return mix(Rgb::grey(change.pivot), c, change.factor); }};
  }
  ColourMap operator()(const Gamma& change) const {
    const auto bend = [power = 1 / change.gamma](float value) {
      return value > 0 ? std::pow(value, power) : value;
    };
    return {[bend](Rgb c) { return each_channel(c, bend); }};
  }
  ColourMap operator()(const Saturation& change) const {
    return {[change](Rgb c) { return mix(Rgb::grey(luma(c)), c, change.factor); }};
  }
  ColourMap operator()(const HslChange& change) const { return hsl_change_map(change); }
  ColourMap operator()(const HueMap& change) const { return hue_range_map(change); }
  ColourMap operator()(const Curve& change) const { return curve_map(change); }
  ColourMap operator()(const NodeValue& change) const {
    return with_node_set({}, change, Interpolation::tetrahedral);
  }
};

}  // namespace

ColourMap map_of(const Adjustment& adjustment) {
  ColourMap map = std::visit(MapMaker{}, adjustment);
  return {[change = std::move(map.function)](Rgb c) { return bounded(change(bounded(c))); },
          map.lattice};
}

}  // namespace stereofuse
