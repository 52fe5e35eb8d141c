#include "stereo/multiview/overlap_search.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "core/image/proxy.hpp"
#include "stereo/multiview/link_choice.hpp"

namespace stereofuse {
namespace {

struct Effort {
  FeatureKind kind;
  int area;
  int features;
};

constexpr Effort usual{FeatureKind::sift, 540 * 360, 1000};
constexpr Effort hard{FeatureKind::affine_sift, 960 * 540, 7000};

Features features_of(const Frame& frame, Size picture, const ExclusionMask& excluded,
                     Effort effort) {
  return find_features(brightness_ranks(make_grey_proxy(frame, proxy_size(picture, effort.area))),
                       effort.features, excluded, effort.kind);
}

}  // namespace

void OverlapSearch::look(std::span<const Frame> frames) {
  std::vector<Features> features(frames.size());
  tbb::parallel_for(std::size_t{0}, frames.size(), [&](std::size_t view) {
    control_.throw_if_stopped();
    features[view] = features_of(frames[view], rig_.picture, rig_.excluded[view], usual);
  });
  rank_pairs(features);
  examine(shortlist(), features);

  // Views in tight groups shortlist only each other, which leaves the groups to be joined.
  std::size_t tries_left = 4 * frames.size();
  for (const Pair& pair : ranked_) {
    if (tries_left > 0 && !are_joined(pair)) {
      --tries_left;
      examine({&pair, 1}, features);
    }
  }
}

void OverlapSearch::look_harder(std::span<const Frame> frames) {
  constexpr int max_tries_of_a_view = 3;
  std::vector<Features> features(frames.size());
  std::vector<int> tries(frames.size());
  for (const Pair& pair : ranked_) {
    if (std::max(tries[pair.first], tries[pair.second]) == max_tries_of_a_view ||
        are_joined(pair)) {
      continue;
    }
    for (const int view : {pair.first, pair.second}) {
      control_.throw_if_stopped();
      if (tries[view]++ == 0) {
        features[view] = features_of(frames[view], rig_.picture, rig_.excluded[view], hard);
      }
    }
    examine({&pair, 1}, features);
  }
}

bool OverlapSearch::joins_all_views() const {
  return std::ssize(graph().reached_from(reference_)) == rig_.graph.view_count;
}

ViewGraph OverlapSearch::graph() const {
  return choose_links(overlaps_, rig_.graph.view_count, reference_);
}

void OverlapSearch::rank_pairs(std::span<const Features> features) {
  constexpr int quick_features = 200;
  ranked_.clear();
  for (int second = 1; second < rig_.graph.view_count; ++second) {
    for (int first = 0; first < second; ++first) {
      ranked_.push_back({first, second});
    }
  }
  tbb::parallel_for(std::size_t{0}, ranked_.size(), [&](std::size_t i) {
    control_.throw_if_stopped();
    Pair& pair = ranked_[i];
    pair.quick_matches = match_features(strongest(features[pair.first], quick_features),
                                        strongest(features[pair.second], quick_features))
                             .size();
  });
  std::ranges::stable_sort(ranked_, std::greater(), &Pair::quick_matches);
}

std::vector<OverlapSearch::Pair> OverlapSearch::shortlist() const {
  constexpr int partners_of_a_view = 3;
  std::vector<Pair> pairs;
  std::vector<int> partners(rig_.graph.view_count);
  for (const Pair& pair : ranked_) {
    if (pair.first == reference_ || pair.second == reference_ ||
        std::min(partners[pair.first], partners[pair.second]) < partners_of_a_view) {
      ++partners[pair.first];
      ++partners[pair.second];
      pairs.push_back(pair);
    }
  }
  return pairs;
}

bool OverlapSearch::are_joined(Pair pair) const {
  ViewGraph found{rig_.graph.view_count, {}};
  for (const Overlap& overlap : overlaps_) {
    found.links.push_back({overlap.link.first, overlap.link.second});
  }
  return std::ranges::count(found.reached_from(pair.first), pair.second) > 0;
}

void OverlapSearch::examine(std::span<const Pair> pairs, std::span<const Features> features) {
  std::vector<std::optional<Overlap>> found(pairs.size());
  tbb::parallel_for(std::size_t{0}, pairs.size(), [&](std::size_t i) {
    control_.throw_if_stopped();
    const Pair& pair = pairs[i];
    const bool is_known = std::ranges::any_of(overlaps_, [&](const Overlap& known) {
      return known.link.first == pair.first && known.link.second == pair.second;
    });
    if (!is_known) {
      found[i] = verify_overlap(pair.first, pair.second,
                                match_features(features[pair.first], features[pair.second]));
    }
  });
  for (std::optional<Overlap>& overlap : found) {
    if (overlap) {
      overlaps_.push_back(std::move(*overlap));
    }
  }
}

}  // namespace stereofuse
