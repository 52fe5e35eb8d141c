#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/job_control.hpp"
#include "pipeline/report/pictures.hpp"
#include "pipeline/report/report.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse::report {

/// Holds small copies of one frame, and draws its panels when the job is over. Of those it may draw
/// up to `max_pictures`.
using Painter = std::function<Moment(const PictureCoder&)>;
constexpr std::size_t max_pictures = 10;

/// Paints side by side, and shares out the bytes that a page has for pictures.
std::vector<Moment> paint_moments(std::span<const Painter> painters, const JobControl& control);

/// Picks the frames that a page shows, in bounded memory: one for each shot, or for evenly spread
/// shots where there are many, and the worst in each of a few respects.
class Gallery {
 public:
  static constexpr std::size_t max_shots = 32;

  /// How bad a frame is in one respect; more is worse.
  struct Claim {
    std::string distinction;
    double badness = 0;
  };

  explicit Gallery(double frame_rate) : frame_rate_(frame_rate) {}

  /// Takes every frame, in order. `is_telling` where it has measurements to show. `capture` is
  /// called only for a frame that is kept; a later one may replace it.
  void add(FrameRole role, bool is_telling, std::span<const Claim> claims,
           const std::function<Painter()>& capture);
  /// Drops the worst frame of a respect in which all turned out to be well.
  void forget(const std::string& distinction);

  /// Puts the moments into `report`, the worst ones first.
  void paint(Report& report, const JobControl& control) const;

 private:
  struct Capture {
    std::int64_t frame = 0;
    std::int64_t shot = 0;
    Painter painter;
  };
  struct Worst {
    Claim claim;
    std::shared_ptr<const Capture> capture;
  };

  [[nodiscard]] std::string title_of(const Capture& capture) const;

  double frame_rate_;
  std::int64_t frames_ = 0;
  std::int64_t shot_ = -1;
  std::int64_t shot_stride_ = 1;
  std::uint64_t telling_in_shot_ = 0;
  std::map<std::int64_t, std::shared_ptr<const Capture>> shots_;
  std::vector<Worst> worst_;
};

}  // namespace stereofuse::report
