#include "stereo/alignment/lens_observer.hpp"

#include <algorithm>
#include <cmath>
#include "core/statistics.hpp"
#include "fusion/features/features.hpp"
#include "fusion/flow/corner_tracks.hpp"

namespace stereofuse {
namespace {

/// What the camera shows to either side of its axis, short of the baseline's own direction.
AimedCamera epipolar_window(const CameraModel& model) {
  const auto reach = [&](Point way, double max_degrees) {
    double degrees = max_degrees;
    const auto shows = [&](float side) {
      const float aside = side * std::sin(to_radians(degrees));
      return model.shows({way.x * aside, way.y * aside, std::cos(to_radians(degrees))});
    };
    while (degrees > 1 && !shows(1) && !shows(-1)) {
      degrees -= 0.5;
    }
    return to_radians(degrees);
  };
  return {{CameraModel::Kind::epipolar, {1 / reach({1, 0}, 78), 1 / reach({0, 1}, 88)}}};
}

/// From the first camera's picture to the second's, for distant things. Towards a rim or a pole,
/// and beyond, it goes on as a plain shift.
CoordinateMap rough_map_between(const AimedCamera& first, const AimedCamera& second) {
  return [model = first.model, map = map_between(second, first)](Point position) {
    const Point at = position - model.principal_point;
    const Point angles{at.x / model.focal.x, at.y / model.focal.y};
    const float excess = model.kind == CameraModel::Kind::equirectangular
                             ? std::abs(angles.y) / to_radians(70)
                             : std::sqrt(squared_length(angles)) / model.max_angle;
    const Point inner = model.principal_point + at * (1 / std::max(1.F, excess));
    return position + map(inner).position - inner;
  };
}

}  // namespace

std::optional<RowDistance> row_angles(const LensEvidence& evidence, const CameraPair& cameras) {
  constexpr std::size_t min_in_cell = 5;
  if (!evidence.fit) {
    return std::nullopt;
  }
  std::vector<PointValue> apart(evidence.held_out.size());
  std::ranges::transform(evidence.held_out, apart.begin(), [&](const PointMatch& match) {
    return PointValue{match.first, ray_disparity(cameras, match).vertical};
  });
  return row_distance(apart, {5, 5}, min_in_cell,
                      [](const std::vector<float>& cell) { return std::abs(median(cell)); });
}

LensObserver::LensObserver(const Rig& rig, const RigCorrection& known)
    : rig_(rig),
      fixed_view_(rig.reference.view),
      stated_{rig.lenses[fixed_view_].camera, rig.lenses[1 - fixed_view_].camera},
      window_(epipolar_window(stated_[0].model)),
      last_(known) {
  const Point angles{2 / window_.model.focal.x, 2 / window_.model.focal.y};
  const float area = rig.is_still ? 1100 * 1100 : 480 * 480;
  pixel_ = std::max(std::sqrt(angles.x * angles.y / area),
                    1 / rig.lenses[fixed_view_].pixels_in_radian());
  window_size_ = {static_cast<int>(angles.x / pixel_) + 1, static_cast<int>(angles.y / pixel_) + 1};
}

void LensObserver::track(FrameState& frame) {
  constexpr int min_side = 48;
  LensEvidence& evidence = frame.evidence.put(LensEvidence{frame.role, pixel_});
  if (frame.role.is_analysed && !frame.role.is_blank &&
      std::min(window_size_.width, window_size_.height) >= min_side) {
    analyse(frame.frames, evidence);
  }
  const CameraPair cameras = last_.applied_to(stated_);
  if (cameras[0] != cameras[1]) {
    frame.rough_alignment = rough_map_between(cameras[fixed_view_], cameras[1 - fixed_view_]);
  }
}

void LensObserver::analyse(std::span<const Frame> frames, LensEvidence& evidence) {
  Pictures pictures;
  for (int side = 0; side < 2; ++side) {
    const Frame& frame = frames[side == 0 ? fixed_view_ : 1 - fixed_view_];
    const Point focal = stated_[side].model.focal;
    const auto length = [&](float units, int own) {
      return std::clamp(static_cast<int>(2 / (units * pixel_)), 1, own);
    };
    pictures[side] = make_grey_proxy(
        frame, {length(focal.x, frame.size().width), length(focal.y, frame.size().height)});
  }
  // Features find a rig from nothing, but are costly, and coarser than tracks from a good start.
  if (!has_fit_ || evidence.role.starts_shot || !match(pictures, Matcher::corners, evidence)) {
    match(pictures, Matcher::features, evidence);
    if (match(pictures, Matcher::corners, evidence) && rig_.is_still) {
      match(pictures, Matcher::corners, evidence);
    }
  }
}

bool LensObserver::match(const Pictures& pictures, Matcher matcher, LensEvidence& evidence) {
  constexpr float unseen = -1;
  const CameraPair cameras = last_.applied_to(stated_);
  const std::array maps{map_between(cameras[0], window_), map_between(cameras[1], window_)};
  Image<float> first = remapped(pictures[0], maps[0], window_size_, unseen);
  Image<float> second = remapped(pictures[1], maps[1], window_size_, unseen);
  for (std::size_t i = 0; i < first.pixels().size(); ++i) {
    if (std::min(first.pixels()[i], second.pixels()[i]) == unseen) {
      first.pixels()[i] = second.pixels()[i] = unseen;
    }
  }
  const PointMatches found =
      matcher == Matcher::corners
          ? track_corners(std::move(first), std::move(second), nullptr, rig_.is_still ? 3000 : 700)
          : match_upright_features(first, second);
  PointMatches matches;
  for (const PointMatch& in_window : found) {
    const PointMatch match{maps[0](in_window.first).position, maps[1](in_window.second).position};
    if (!rig_.excluded[fixed_view_].covers(match.first) &&
        !rig_.excluded[1 - fixed_view_].covers(match.second)) {
      matches.push_back(match);
    }
  }
  auto [fitted, held_out] = HeldOutSplit(matches);
  std::optional<RigFit> fit = fit_rig_correction(stated_, rig_.lenses[0].kind, fitted, pixel_);
  if (!fit) {
    return false;
  }
  last_ = fit->correction;
  has_fit_ = true;
  evidence.fit = std::move(fit);
  evidence.held_out = held_out.empty() ? fitted : std::move(held_out);
  evidence.fitted = std::move(fitted);
  return true;
}

}  // namespace stereofuse
