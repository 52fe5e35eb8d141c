#pragma once

#include <optional>
#include "fusion/flow/correspondence.hpp"

namespace stereofuse {

/// How closely two views' points are paired.
struct RowSearch {
  std::optional<int> area;  ///< The pixels that it runs at; else the pictures' own.
  bool is_still = false;    ///< A still is worth optical flow as well.
};

/// Pairs two views' points by semi-global matching, for a comparison of their colours.
Correspondence stereo_correspondence(const Proxy& first, const Proxy& second, RowSearch search,
                                     const CoordinateMap& second_from_first);

}  // namespace stereofuse
