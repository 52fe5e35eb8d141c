#pragma once

#include <string_view>
#include "stereo/render/render_plan.hpp"
#include "stereo/sharpness/sharpness_options.hpp"
#include "stereo/stage/findings.hpp"

namespace stereofuse {

/// What is undone of a pair's blur, as a fraction of the picture's height: in view 1 where it is
/// positive, and else in view 0.
struct PairBlur {
  static constexpr std::string_view tag = "blur";

  float blur = 0;

  static void transfer(auto& io, auto& self) { io.real(self.blur, 1); }
  void add_to(RenderPlan& plan, const SharpnessOptions& options) const;
};

void add_stages(Stages& stages, const SharpnessOptions& options, const StageContext& context);

}  // namespace stereofuse
