#include "stereo/sync/timecode.hpp"

#include <cmath>
#include <sstream>

namespace stereofuse {

std::optional<double> timecode_seconds(const std::string& timecode, double frame_rate) {
  unsigned short hours = 0;
  unsigned short minutes = 0;
  unsigned short seconds = 0;
  unsigned short frames = 0;
  char separator = 0;
  std::istringstream text(timecode);
  if (!(text >> hours >> separator >> minutes >> separator >> seconds >> separator >> frames)) {
    return std::nullopt;
  }
  const double counted_rate = std::round(frame_rate);
  const int all_minutes = 60 * hours + minutes;
  // SMPTE ST 12-1: two numbers in thirty are skipped at each minute but every tenth.
  const int short_minutes = separator == ';' ? all_minutes - all_minutes / 10 : 0;
  const double skipped = short_minutes * counted_rate / 15;
  return ((60.0 * all_minutes + seconds) * counted_rate + frames - skipped) / frame_rate;
}

}  // namespace stereofuse
