#include "video/input/damage_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>
#include <vector>

#include "core/text/phrases.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t runs_listed = 6;

struct Run {
  std::int64_t first = 0;
  std::int64_t last = 0;
};

std::string describe_runs(const std::vector<Run>& runs, double frame_rate) {
  std::int64_t count = 0;
  std::vector<std::string> times;
  for (const auto& [first, last] : runs) {
    count += last - first + 1;
    if (times.size() < runs_listed) {
      const double from = static_cast<double>(first) / frame_rate;
      const double to = static_cast<double>(last) / frame_rate;
      times.push_back(first == last ? fmt::format("{:.2f} s", from)
                                    : fmt::format("{:.2f}-{:.2f} s", from, to));
    }
  }
  return fmt::format("{} at {}{}", counted(count, "damaged frame"), fmt::join(times, ", "),
                     runs.size() > runs_listed ? " and later" : "");
}

}  // namespace

void DamageLog::add_frame(double time) {
  frames_.insert(std::llround(time * frame_rate_));
}

void DamageLog::take_from(DamageLog& other) {
  frames_.merge(std::exchange(other.frames_, {}));
  if (other.cut_off_) {
    cut_off_ = std::exchange(other.cut_off_, std::nullopt);
  }
}

std::optional<std::string> DamageLog::describe(double begin, double end) const {
  std::vector<Run> runs;
  const std::int64_t last = std::llround(end * frame_rate_);
  for (auto frame = frames_.lower_bound(std::llround(begin * frame_rate_));
       frame != frames_.end() && *frame <= last; ++frame) {
    if (!runs.empty() && runs.back().last + 1 == *frame) {
      runs.back().last = *frame;
    } else {
      runs.push_back({*frame, *frame});
    }
  }
  std::vector<std::string> parts;
  if (!runs.empty()) {
    parts.push_back(describe_runs(runs, frame_rate_));
  }
  if (cut_off_ && std::llround(*cut_off_ * frame_rate_) <= last) {
    parts.push_back(fmt::format("cut off at {:.2f} s, short of its stated length", *cut_off_));
  }
  return parts.empty() ? std::nullopt : std::optional(fmt::to_string(fmt::join(parts, "; ")));
}

}  // namespace stereofuse
