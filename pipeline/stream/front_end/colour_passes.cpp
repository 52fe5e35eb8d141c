#include "pipeline/stream/front_end/colour_passes.hpp"

#include <utility>

namespace stereofuse {

ColourPass pass_for(ColourChain chain, const View& view, const PixelFormat& format,
                    const JobControl& control) {
  const bool is_still = view.info.is_still;
  ColourPass pass(std::move(chain), format, is_still ? Fidelity::numerical : Fidelity::visual);
  if (!is_still && !pass.is_identity() && !pass.table_size()) {
    control.note(view.name +
                 ": no one table is true to these changes of colour, so each pixel is worked out "
                 "by itself, which is slower");
  }
  return pass;
}

}  // namespace stereofuse
