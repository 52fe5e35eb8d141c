#include "stereo/colour/colour_observer.hpp"

#include "core/statistics.hpp"
#include "stereo/depth/row_flow.hpp"

namespace stereofuse {
namespace {

constexpr int video_area = 384 * 216;
constexpr int still_area = 540 * 360;
// Only smooth parts are compared, so their points need not be paired as finely.
constexpr int video_search_area = video_area / 4;
constexpr int still_search_area = 384 * 216;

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

ColourPairs ColourObserver::without_excluded(ColourPairs pairs, const Link& link) const {
  std::erase_if(pairs, [&](const ColourPair& pair) {
    return rig_.excluded[link.first].covers(pair.first.position) ||
           rig_.excluded[link.second].covers(pair.second.position);
  });
  return pairs;
}

void ColourObserver::measure_thumbnails(const FrameState& frame, ColourEvidence& evidence) const {
  constexpr int pair_count = 1300;
  for (const Link& link : rig_.graph.links) {
    ColourPairs& pairs = evidence.coarse.emplace_back();
    std::optional<float>& agreement = evidence.agreements.emplace_back();
    if (!link.is_sparse()) {
      const Proxy& first = frame.thumbnails[link.first];
      const Proxy& second = frame.thumbnails[link.second];
      const Correspondence found =
          find_correspondence(first, second, FlowEffort::coarse, rough_map_of(link, frame));
      pairs = without_excluded(pair_colours(first, second, found, pair_count), link);
      agreement = found.agreement();
    }
  }
}

void ColourObserver::measure_proxies(const FrameState& frame, ColourEvidence& evidence) const {
  // A region of fewer pixels says more of its slips than its colour.
  constexpr int min_cell_side = 3;
  const int pair_count = rig_.is_still ? 12000 : 3000;
  const Size size = proxy_size(rig_.picture, rig_.is_still ? still_area : video_area);
  const int cell_side = std::max(
      min_cell_side, static_cast<int>(std::lround(std::sqrt(static_cast<double>(size.area()) /
                                                            SurfaceDifference::cells_in_picture))));
  const std::vector<Proxy> proxies = proxies_of(frame.frames, size);
  for (const Link& link : rig_.graph.links) {
    const Proxy& first = proxies[link.first];
    const Proxy& second = proxies[link.second];
    SurfaceCells& surfaces = evidence.surfaces.emplace_back();
    std::optional<float>& agreement = evidence.fine_agreements.emplace_back();
    if (link.is_sparse()) {
      evidence.fine.push_back(without_excluded(pair_colours(first, second, link.landmarks), link));
    } else {
      const Correspondence found = stereo_correspondence(
          first, second, {rig_.is_still ? still_search_area : video_search_area, rig_.is_still},
          rough_map_of(link, frame));
      evidence.fine.push_back(
          without_excluded(pair_colours(first, second, found, pair_count), link));
      agreement = found.agreement();
      if (!evidence.fine.back().empty()) {
        surfaces = pair_surfaces(first, second, found, cell_side);
        exclude(surfaces, rig_.excluded[link.first], rig_.excluded[link.second]);
      }
    }
  }
  if (method_ != MatchMethod::automatic && method_ != MatchMethod::none) {
    for (std::size_t view = 0; view < proxies.size(); ++view) {
      evidence.palettes.push_back(palette_of(proxies[view], rig_.excluded[view]));
    }
  }
}

void ColourObserver::measure(FrameState& frame) const {
  ColourEvidence& evidence = frame.evidence.put(ColourEvidence{frame.role});
  if (method_ == MatchMethod::automatic && !frame.role.is_blank && !rig_.is_still) {
    measure_thumbnails(frame, evidence);
  }
  if (frame.role.is_analysed) {
    measure_proxies(frame, evidence);
  }
}

}  // namespace stereofuse
