#include "stereo/colour/colour_observer.hpp"

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int video_area = 384 * 216;
constexpr int still_area = 540 * 360;

std::vector<Proxy> proxies_of(std::span<const Frame> frames, Size size) {
  std::vector<Proxy> proxies;
  for (const Frame& frame : frames) {
    proxies.push_back(make_proxy(frame, size));
  }
  return proxies;
}

std::vector<Rgb> palette_of(const Proxy& proxy, const ExclusionMask& excluded) {
  constexpr std::size_t palette_size = 20011;  // A prime, so that the picks form no columns.
  std::vector<Rgb> colours;
  for (int y = 0; y < proxy.height(); ++y) {
    for (int x = 0; x < proxy.width(); ++x) {
      if (!excluded.covers(normalise(point(x, y), proxy.size()))) {
        colours.push_back(proxy(x, y));
      }
    }
  }
  return subsample(colours, palette_size);
}

}  // namespace

std::vector<ColourPairs> ColourObserver::pairs_of(std::span<const Proxy> proxies, FlowEffort effort,
                                                  int count, const CoordinateMap& alignment) const {
  std::vector<ColourPairs> all;
  for (const Link& link : rig_.graph.links) {
    ColourPairs& pairs = all.emplace_back();
    const Proxy& first = proxies[link.first];
    const Proxy& second = proxies[link.second];
    if (!link.is_sparse()) {
      pairs = pair_colours(first, second, effort, count,
                           alignment ? alignment : link.second_from_first);
    } else if (effort != FlowEffort::coarse) {
      pairs = pair_colours(first, second, link.landmarks);
    }
    std::erase_if(pairs, [&](const ColourPair& pair) {
      return rig_.excluded[link.first].covers(pair.first.position) ||
             rig_.excluded[link.second].covers(pair.second.position);
    });
  }
  return all;
}

void ColourObserver::measure(FrameState& frame) const {
  const FrameRole role = frame.role;
  const CoordinateMap& alignment = frame.rough_alignment;
  constexpr int thumbnail_pairs = 1300;
  constexpr int video_pairs = 3000;
  constexpr int still_pairs = 12000;
  ColourEvidence& evidence = frame.evidence.put(ColourEvidence{role});
  if (method_ == MatchMethod::automatic && !role.is_blank && !rig_.is_still) {
    evidence.coarse = pairs_of(frame.thumbnails, FlowEffort::coarse, thumbnail_pairs, alignment);
  }
  if (role.is_analysed) {
    const std::vector<Proxy> proxies =
        proxies_of(frame.frames, proxy_size(rig_.picture, rig_.is_still ? still_area : video_area));
    evidence.fine = pairs_of(proxies, FlowEffort::standard,
                             rig_.is_still ? still_pairs : video_pairs, alignment);
    if (method_ != MatchMethod::automatic && method_ != MatchMethod::none) {
      for (std::size_t view = 0; view < proxies.size(); ++view) {
        evidence.palettes.push_back(palette_of(proxies[view], rig_.excluded[view]));
      }
    }
  }
}

}  // namespace stereofuse
