#include "pipeline/report/gallery.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <bit>

#include "core/text/time_stamp.hpp"

namespace stereofuse::report {

std::vector<Moment> paint_moments(std::span<const Painter> painters, const JobControl& control) {
  // Base64 makes 8.4 MB of them, and the rest of a page stays under one.
  constexpr std::size_t bytes_for_pictures = 6'300'000;
  std::vector<Moment> moments(painters.size());
  tbb::parallel_for(std::size_t{0}, painters.size(), [&](std::size_t i) {
    control.throw_if_stopped();
    moments[i] = painters[i](PictureCoder(bytes_for_pictures / max_pictures / painters.size()));
  });
  return moments;
}

void Gallery::add(FrameRole role, bool is_telling, std::span<const Claim> claims,
                  const std::function<Painter()>& capture) {
  ++frames_;
  if (role.starts_shot) {
    ++shot_;
    telling_in_shot_ = 0;
    if (shot_ % shot_stride_ == 0 && shots_.size() == max_shots) {
      shot_stride_ *= 2;
      std::erase_if(shots_, [&](const auto& entry) { return entry.first % shot_stride_ != 0; });
    }
  }
  std::shared_ptr<const Capture> captured;
  const auto this_frame = [&] {
    if (!captured) {
      captured = std::make_shared<Capture>(Capture{role.index, shot_, capture()});
    }
    return captured;
  };
  // Doubling the wait leaves a frame well past any fade-in, at the cost of few captures.
  const bool is_better = is_telling && std::has_single_bit(++telling_in_shot_);
  if (shot_ % shot_stride_ == 0 && (role.starts_shot || is_better)) {
    shots_[shot_] = this_frame();
  }
  for (const Claim& claim : claims) {
    const auto held = std::ranges::find_if(
        worst_, [&](const Worst& worst) { return worst.claim.distinction == claim.distinction; });
    if (held == worst_.end()) {
      worst_.push_back({claim, this_frame()});
    } else if (claim.badness > held->claim.badness) {
      *held = {claim, this_frame()};
    }
  }
}

void Gallery::forget(const std::string& distinction) {
  std::erase_if(worst_, [&](const Worst& worst) { return worst.claim.distinction == distinction; });
}

std::string Gallery::title_of(const Capture& capture) const {
  if (frames_ == 1) {
    return "The picture";
  }
  return fmt::format("Shot {} at {}, frame {}", capture.shot + 1,
                     time_stamp(static_cast<double>(capture.frame) / frame_rate_), capture.frame);
}

void Gallery::paint(Report& report, const JobControl& control) const {
  std::vector<const Capture*> captures;
  std::vector<Painter> painters;
  const auto index_of = [&](const Capture* capture) {
    const auto position =
        static_cast<std::size_t>(std::ranges::find(captures, capture) - captures.begin());
    if (position == captures.size()) {
      captures.push_back(capture);
      painters.emplace_back(std::cref(capture->painter));
    }
    return position;
  };
  for (const Worst& worst : worst_) {
    index_of(worst.capture.get());
  }
  for (const auto& [shot, capture] : shots_) {
    index_of(capture.get());
  }
  report.moments = paint_moments(painters, control);
  for (std::size_t i = 0; i < captures.size(); ++i) {
    report.moments[i].title = title_of(*captures[i]);
  }
  if (frames_ == 1) {
    report.moments.front().caption.clear();  // The figures above it say the same.
  } else {
    for (const Worst& worst : worst_) {
      report.moments[index_of(worst.capture.get())].distinctions.push_back(worst.claim.distinction);
    }
  }
  if (shot_stride_ > 1) {
    report.moments_note =
        fmt::format("Besides the worst moments, one shot in {} has pictures.", shot_stride_);
  }
}

}  // namespace stereofuse::report
