#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stereofuse {

/// A word or letter in a name that says which eye it is.
struct EyeMark {
  int eye = 0;         ///< 0 for the left.
  std::string masked;  ///< The name in lower case and without the mark: the same for both eyes.
  std::string rest;    ///< The name as it is, without the mark and a separator.
};

/// The surest marks in a name: an L or R between separators; failing those the words "left" and
/// "right"; failing those an L or R beside digits or at a change of case. Any case will do.
std::vector<EyeMark> eye_marks(std::string_view name);

}  // namespace stereofuse
