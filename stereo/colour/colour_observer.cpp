#include "stereo/colour/colour_observer.hpp"

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int thumbnail_area = 96 * 54;
constexpr int key_area = 384 * 216;
constexpr int still_area = 540 * 360;

std::vector<Proxy> proxies_of(std::span<const Frame> frames, Size size) {
  std::vector<Proxy> proxies;
  for (const Frame& frame : frames) {
    proxies.push_back(make_proxy(frame, size));
  }
  return proxies;
}

std::vector<ColourPairs> pairs_of(const ViewGraph& graph, std::span<const Proxy> proxies,
                                  FlowEffort effort, int count) {
  std::vector<ColourPairs> pairs;
  pairs.reserve(graph.links.size());
  for (const Link& link : graph.links) {
    pairs.push_back(pair_colours(proxies[link.first], proxies[link.second], effort, count));
  }
  return pairs;
}

}  // namespace

std::vector<Proxy> ColourObserver::thumbnails(std::span<const Frame> frames) const {
  return proxies_of(frames, proxy_size(picture, thumbnail_area));
}

ColourEvidence ColourObserver::observe(std::span<const Frame> frames,
                                       std::span<const Proxy> thumbnails, FrameRole role) const {
  constexpr int glance_pairs = 1300;
  constexpr int key_pairs = 3000;
  constexpr int still_pairs = 12000;
  constexpr std::size_t palette_size = 20011;  // A prime, so that the picks form no columns.
  ColourEvidence evidence{role};
  if (method == MatchMethod::automatic && !role.is_blank && !is_still) {
    evidence.glance = pairs_of(graph, thumbnails, FlowEffort::glance, glance_pairs);
  }
  if (role.is_key) {
    const std::vector<Proxy> proxies =
        proxies_of(frames, proxy_size(picture, is_still ? still_area : key_area));
    evidence.close =
        pairs_of(graph, proxies, FlowEffort::standard, is_still ? still_pairs : key_pairs);
    if (method != MatchMethod::automatic && method != MatchMethod::none) {
      for (const Proxy& proxy : proxies) {
        evidence.palettes.push_back(thinned(proxy.pixels(), palette_size));
      }
    }
  }
  return evidence;
}

}  // namespace stereofuse
