#pragma once

#include <string>
#include <vector>

#include "core/image/image.hpp"
#include "video/metadata/byte_view.hpp"

namespace stereofuse {

/// A coarse grid of gains, as phones and drones store their lens shading (DNG 1.6, chapter 7).
struct GainMap {
  Rect area;  ///< Within the active area.
  Size pitch{1, 1};
  int first_plane = 0;
  int planes = 1;
  bool follows_demosaic = false;  ///< Its planes are then red, green and blue.
  Point origin;                   ///< Of the grid, in parts of the active area's sides.
  Point spacing;
  std::vector<Image<float>> gains;  ///< The last serves any further planes.
};

struct DngOpcodes {
  std::vector<GainMap> gain_maps;
  std::vector<std::string> others;  ///< The names of those that are not optional.

  /// Adds OpcodeList 1, 2 or 3. Throws `MalformedData`.
  void add_list(ByteView list, int number);
};

}  // namespace stereofuse
