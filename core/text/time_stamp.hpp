#pragma once

#include <string>

namespace stereofuse {

/// A moment of a take, to the hundredth of a second: "2:07.40", or "1:02:07.40" from an hour on.
std::string time_stamp(double seconds);

}  // namespace stereofuse
