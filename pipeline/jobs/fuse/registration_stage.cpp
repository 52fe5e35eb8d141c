#include "pipeline/jobs/fuse/registration_stage.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include "fusion/registration/follow_registration.hpp"
#include "fusion/registration/projection.hpp"

namespace stereofuse {
namespace {

/// The narrower view's, then the wider one's.
struct TrackedPictures {
  std::array<MaskedGrey, 2> views;
};

}  // namespace

Homography FrameRegistration::from(int view) const {
  return view == 0 ? second_from_first : inverse(second_from_first);
}

RegistrationStage::RegistrationStage(const SensorPair& pair)
    : pair_(pair),
      narrower_(pair.registration().moving_from_fixed.area_scale({}) <= 1 ? 0 : 1),
      latest_{pair.registration().moving_from_fixed} {}

void RegistrationStage::prepare(FrameState& frame) const {
  if (pair_.fixed().info.is_still) {
    return;
  }
  constexpr double area = 384 * 216;
  const double fraction_seen =
      FrameRegistration{pair_.registration().moving_from_fixed}.from(narrower_).area_scale({});
  const auto picture = [&](int view, double wanted) {
    const Frame& source = frame.frames[view];
    return MaskedGrey{make_grey_proxy(source, proxy_size(source.size(), static_cast<int>(wanted))),
                      pair_.excluded[view]};
  };
  frame.evidence.put(TrackedPictures{
      {picture(narrower_, area), picture(1 - narrower_, area / std::max(fraction_seen, 0.1))}});
}

void RegistrationStage::track(FrameState& frame) {
  if (const auto pictures = frame.evidence.find<TrackedPictures>()) {
    const auto [narrow, wide] = std::move(pictures->views);
    std::optional<Homography> found = follow_registration(narrow, wide, latest_.from(narrower_));
    // Features are slow, so they are tried only once a second.
    if (!found && frames_lost_++ % pair_.schedule.frames_in(1) == 0) {
      if (const auto afresh =
              register_pictures(narrow, wide, {pair_.registration().features, true}).found) {
        found = afresh->moving_from_fixed;
      }
    }
    if (found) {
      latest_ = {FrameRegistration{*found}.from(narrower_)};
      frames_lost_ = 0;
    }
    longest_loss_ = std::max(longest_loss_, frames_lost_);
  }
  frame.evidence.put(latest_);
  frame.rough_alignment = latest_.second_from_first;
}

void RegistrationStage::finish() {
  if (longest_loss_ >= pair_.schedule.frames_in(1)) {
    pair_.control.warn(
        fmt::format("the views could not be registered for {} frames in a row, where the last "
                    "registration was held",
                    longest_loss_));
  }
}

}  // namespace stereofuse
