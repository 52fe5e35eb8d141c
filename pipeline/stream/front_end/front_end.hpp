#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/image/exclusion_mask.hpp"
#include "pipeline/io/input/frame_set_reader.hpp"
#include "pipeline/stream/front_end/view_grader.hpp"

namespace stereofuse {

/// What a job reads: the views, and the form and stretch of them that it wants.
struct Footage {
  std::span<const View> views;
  Timeline timeline;
  PixelFormat format;
  std::vector<ExclusionMask> excluded;  ///< For each view.
  std::span<const ColourChain> chains;  ///< For each view, or none.

  [[nodiscard]] std::size_t bytes_per_frame_set() const;
  [[nodiscard]] Schedule schedule(double smoothing_seconds) const;
};

/// Reads the views and prepares each by itself, the same for every job.
class FrontEnd {
 public:
  FrontEnd(const Footage& footage, const WhiteBalance& setting, const Schedule& schedule,
           const JobControl& control);

  /// Gives a frame's `FrameSet::balances`, by its index.
  using Recall = std::function<std::vector<std::optional<Balance>>(std::int64_t)>;
  /// Takes the white balances from an earlier run, instead of measuring them.
  void recall_balances(Recall recall);

  std::optional<FrameSet> next();
  [[nodiscard]] std::size_t bytes_per_frame_set() const { return bytes_per_frame_set_; }

  /// The light that the view's white balance undid, in linear RGB with green at 1.
  [[nodiscard]] std::optional<Rgb> illuminant(int view) const {
    const std::optional<Rgb>& developed = views_[view].provenance.illuminant;
    return developed ? developed : graders_[view].illuminant();
  }

 private:
  void grade(FrameSet& set);
  void warn_of_unmeasured_views() const;

  std::span<const View> views_;
  std::size_t bytes_per_frame_set_;
  const JobControl& control_;
  FrameSetReader reader_;
  std::vector<ViewGrader> graders_;
  int look_ahead_ = 0;
  Recall recall_;
  std::deque<FrameSet> waiting_;
};

}  // namespace stereofuse
