#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stereofuse {

/// `word` with "color" spelled "colour".
std::string british(std::string_view word);

/// "; did you mean X?" for the one of `known` that `typed` is a slip for, or else nothing.
std::string suggestion(std::string_view typed, const std::vector<std::string>& known);

}  // namespace stereofuse
