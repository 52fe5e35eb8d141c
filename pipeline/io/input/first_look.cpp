#include "pipeline/io/input/first_look.hpp"

#include "core/image/proxy.hpp"

namespace stereofuse {
namespace {

constexpr double longest_look_seconds = 60;

std::vector<Proxy> thumbnails_of(const FrameSet& set) {
  constexpr int area = 96 * 54;
  std::vector<Proxy> thumbnails;
  thumbnails.reserve(set.frames.size());
  for (const Frame& frame : set.frames) {
    thumbnails.push_back(make_proxy(frame, proxy_size(frame.size(), area)));
  }
  return thumbnails;
}

}  // namespace

FirstLook::FirstLook(std::span<const View> views, const Timeline& timeline,
                     const PixelFormat& format, const std::vector<ExclusionMask>& excluded,
                     const JobControl& control)
    : silent_(control.silenced()),
      reader_(views, timeline, format, silent_),
      shots_(1, excluded),
      rate_(timeline.frame_rate.value()) {}

std::optional<FrameSet> FirstLook::next(double seconds) {
  while (std::optional<FrameSet> set = reader_.next()) {
    silent_.throw_if_stopped();
    if (static_cast<double>(set->index) > longest_look_seconds * rate_) {
      break;
    }
    const bool is_due = !last_ || static_cast<double>(set->index - *last_) >= seconds * rate_;
    if (is_due && !shots_.next(thumbnails_of(*set)).is_blank) {
      last_ = set->index;
      return set;
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse
