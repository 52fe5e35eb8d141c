#pragma once

#include <optional>
#include <span>
#include "core/image/proxy.hpp"

namespace stereofuse {

struct TimedProxy {
  double time = 0;
  Proxy picture;
};

/// The size at which views are compared here.
Size geometry_search_size(Size picture);

/// The fraction of the textured parts of one picture that the other shows too.
float stereo_agreement(const Proxy& first, const Proxy& second);

/// For scenes that change without moving as a whole, such as waves: only frames of the same moment
/// make a stereo pair. Gives the offset, the reference's time less the view's, at which most of the
/// `reference` frames find their one best partner among the `view`'s; nothing where none stands
/// out.
std::optional<double> offset_by_geometry(std::span<const TimedProxy> reference,
                                         std::span<const TimedProxy> view, double frame_duration);

}  // namespace stereofuse
