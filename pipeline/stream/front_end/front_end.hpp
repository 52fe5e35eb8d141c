#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>
#include "calibration/balance/balance.hpp"
#include "core/image/exclusion_mask.hpp"
#include "pipeline/io/input/frame_set_reader.hpp"
#include "pipeline/stream/front_end/cameras.hpp"
#include "pipeline/stream/front_end/view_grader.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// What a job reads: the views, and the form and range of them that it wants.
struct Footage : Cameras {
  std::vector<ExclusionMask> excluded;  ///< For each view.
  Timeline timeline;
  PixelFormat format;
  Schedule schedule;
  /// Frames that would take more while they wait for the analysis are decoded twice instead.
  std::size_t look_ahead_bytes = std::size_t{512} << 20;

  [[nodiscard]] std::size_t bytes_per_frame_set() const;
  [[nodiscard]] bool can_hold(int frame_sets) const {
    return frame_sets * bytes_per_frame_set() <= look_ahead_bytes;
  }
};

/// The white balance that was measured for each view on one frame.
struct FrameBalances {
  static constexpr std::string_view tag = "balance";

  std::vector<std::optional<Balance>> views;

  static void transfer(auto& io, auto& self) {
    for (auto& view : io.each_view(self.views)) {
      if (auto* balance = io.presence(view)) {
        for (auto* part :
             {&balance->gain, &balance->bend, &balance->offset, &balance->illuminant}) {
          io.colour(*part);
        }
      }
    }
  }
};

/// Reads the views and prepares each by itself, the same for every job.
class FrontEnd {
 public:
  /// Gives a frame's white balances, by its index, in place of measuring them.
  using Recall = std::function<FrameBalances(std::int64_t)>;

  /// `footage` and `control` must outlive this object.
  FrontEnd(const Footage& footage, const JobControl& control, Recall recall = {});

  std::optional<FrameSet> next();

  /// The light that the view's white balance undid, in linear RGB with green at 1.
  [[nodiscard]] std::optional<Rgb> illuminant(int view) const {
    const std::optional<Rgb>& developed = views_[view].provenance.illuminant;
    return developed ? developed : graders_[view].illuminant();
  }

 private:
  void study_ahead();
  void grade(FrameSet& set);
  void warn_of_unmeasured_views() const;

  std::span<const View> views_;
  const JobControl& control_;
  Recall recall_;
  FrameSetReader reader_;
  std::optional<FrameSetReader> scout_;  ///< Runs ahead, where its frames cannot wait in memory.
  std::vector<ViewGrader> graders_;
  int left_to_study_ = 0;  ///< Before the next frame can be graded.
  std::deque<FrameSet> waiting_;
};

}  // namespace stereofuse
