#include "batch/finding/clock_gap.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace stereofuse {

std::optional<double> agreed_clock_gap(std::span<const RecordingTime> first,
                                       std::span<const RecordingTime> second, double tolerance) {
  constexpr std::size_t max_votes = 2'000'000;
  struct Vote {
    double gap = 0;
    double weight = 0;
  };
  std::vector<Vote> votes;
  for (std::size_t i = 0; i < first.size(); i += 1 + first.size() * second.size() / max_votes) {
    for (const RecordingTime& other : second) {
      votes.push_back({other.start - first[i].start,
                       1 / (1 + std::abs(other.length - first[i].length) / tolerance)});
    }
  }
  std::ranges::sort(votes, {}, &Vote::gap);

  // Each vote stands for the median of those around it, with all their weight.
  std::vector<Vote> windows;
  double weight = 0;
  for (auto low = votes.begin(), high = low; const Vote& vote : votes) {
    for (; high != votes.end() && high->gap <= vote.gap + tolerance; ++high) {
      weight += high->weight;
    }
    for (; low->gap < vote.gap - tolerance; ++low) {
      weight -= low->weight;
    }
    const double gap = low[(high - low) / 2].gap;
    // Clocks that were set are likelier than any one difference.
    const double bonus = std::abs(gap) > 2 * tolerance ? 0 : high - low > 1 ? 1.5 : 1;
    windows.push_back({gap, weight + bonus});
  }
  const auto best = std::ranges::max_element(windows, {}, &Vote::weight);
  const auto is_rival = [&](const Vote& other) {
    return std::abs(other.gap - best->gap) > 2 * tolerance && other.weight > best->weight - 0.4;
  };
  if (best == windows.end() || best->weight < 1.4 || std::ranges::any_of(windows, is_rival)) {
    return std::nullopt;
  }
  return best->gap;
}

}  // namespace stereofuse
