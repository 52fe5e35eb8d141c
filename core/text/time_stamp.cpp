#include "core/text/time_stamp.hpp"

#include <fmt/format.h>

#include <cmath>

namespace stereofuse {

std::string time_stamp(double seconds) {
  const long hundredths = std::lround(100 * seconds);
  const long minutes = hundredths / 6000;
  const std::string rest = fmt::format("{:02}.{:02}", hundredths / 100 % 60, hundredths % 100);
  return minutes < 60 ? fmt::format("{}:{}", minutes, rest)
                      : fmt::format("{}:{:02}:{}", minutes / 60, minutes % 60, rest);
}

}  // namespace stereofuse
