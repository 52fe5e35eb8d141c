#pragma once

#include <string_view>
#include <vector>
#include "fusion/local/compact_ratios.hpp"
#include "fusion/local/local_field.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/render/render_plan.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

struct LocalCorrections;

struct LocalOptions {
  using Record = LocalCorrections;

  double strength = 1;  ///< 0 leaves the global match as it is.
};

class Flags;
void declare_flags(Flags& flags, LocalOptions& options);

/// What follows each view's global correction on one frame.
struct LocalCorrections {
  static constexpr std::string_view tag = "local";

  std::vector<CompactRatios> views;

  void add_to(RenderPlan& plan, const LocalOptions& options) const;

  static void transfer(auto& io, auto& self) {
    for (auto& view : io.each_view(self.views)) {
      io.text(view.bytes);
      if constexpr (std::remove_reference_t<decltype(io)>::reads) {
        view = CompactRatios::from(std::move(view.bytes));
      }
    }
  }
};

/// Each view's field as it is drawn, with its guide; an empty one for a view that has none.
struct DrawnFields {
  std::vector<LocalField> views;
};

/// The colours that a frame which has just been solved is drawn with, global and local.
ViewCorrector corrector_of(const FrameSolution& solution);

void add_stages(Stages& stages, const LocalOptions& options, const StageContext& context);

}  // namespace stereofuse
