#include "pipeline/front_end/view_grader.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "calibration/balance/temperature.hpp"
#include "calibration/correction/apply_correction.hpp"
#include "core/lab.hpp"
#include "core/proxy.hpp"

namespace stereofuse {
namespace {

std::optional<Balance> fixed_balance(const WhiteBalance& setting) {
  if (const auto* given = std::get_if<ChannelGains>(&setting)) {
    return Balance{.gain = given->gains, .illuminant = Rgb::grey(given->gains.g) / given->gains};
  }
  if (const auto* light = std::get_if<LightTemperature>(&setting)) {
    return Balance::undoing(srgb_of(*light));
  }
  return std::nullopt;
}

Rgb light_of(Rgb colour, Transfer transfer) {
  return transfer == Transfer::linear ? colour : linear_from_srgb(colour);
}

}  // namespace

ViewGrader::ViewGrader(const WhiteBalance& setting, Look look, IgnoreMask ignored, const Pace& pace,
                       bool is_still)
    : setting_(setting),
      look_(std::move(look)),
      ignored_(std::move(ignored)),
      is_still_(is_still),
      shots_(pace.key_interval, {ignored_}),
      tracker_(pace) {}

void ViewGrader::study(const Frame& frame) {
  if (!is_measuring()) {
    return;
  }
  constexpr int thumbnail_area = 64 * 36;
  FrameRole role =
      shots_.next(std::array{make_proxy(frame, proxy_size(frame.size(), thumbnail_area))});
  role.is_key = (role.is_key && !role.is_blank) || is_still_;
  tracker_.push({role, role.is_key ? measure(frame) : std::nullopt});
}

std::optional<Balance> ViewGrader::measure(const Frame& frame) const {
  Image<Rgb> light = make_proxy(frame, proxy_size(frame.size(), balance_area));
  const auto* region = std::get_if<GreyRegion>(&setting_);
  for (int y = 0; y < light.height(); ++y) {
    for (int x = 0; x < light.width(); ++x) {
      const bool left_out =
          region == nullptr && ignored_.covers(place_of(point(x, y), light.size()));
      light(x, y) = left_out ? Rgb::grey(-1) : light_of(light(x, y), frame.format().transfer);
    }
  }
  return region != nullptr ? measure_balance(light, *region, frame.size())
                           : measure_balance(light, std::get<BalanceMethod>(setting_));
}

Frame ViewGrader::grade(Frame frame) {
  const std::optional<Balance> balance = is_measuring() ? tracker_.pop() : fixed_balance(setting_);
  if (balance) {
    illuminant_ = mix(illuminant_, balance->illuminant, 1 / ++balanced_frames_);
  } else if (!look_) {
    return frame;
  }
  if (baked_ != balance.value_or(Balance{})) {
    bake(balance.value_or(Balance{}), frame.format().transfer);
  }
  Frame graded = recycler_.take(frame.size(), frame.format());
  apply_correction(correction_, frame, graded);
  return graded;
}

void ViewGrader::bake(const Balance& balance, Transfer transfer) {
  // A table that changes on every frame must be quick to make.
  const int size = is_measuring() && !is_still_ ? 33 : 65;
  const auto last = static_cast<float>(size - 1);
  std::vector<Rgb> curves;
  for (int level = 0; level < size; ++level) {
    const Rgb light = balance(light_of(Rgb::grey(static_cast<float>(level) / last), transfer));
    curves.push_back(transfer == Transfer::linear ? light : srgb_from_linear(light));
  }
  correction_ = {.lut = Lut3d::sampling(
                     size,
                     [&](Rgb colour) {
                       for (int c = 0; c < 3; ++c) {
                         colour[c] = curves[static_cast<std::size_t>(colour[c] * last + 0.25F)][c];
                       }
                       return look_ ? look_(clamp_unit(colour)) : colour;
                     }),
                 .strength = 1,
                 .keeps_highlights_neutral = balance != Balance{}};
  baked_ = balance;
}

std::optional<Rgb> ViewGrader::illuminant() const {
  return balanced_frames_ > 0 ? std::optional(illuminant_) : std::nullopt;
}

}  // namespace stereofuse
