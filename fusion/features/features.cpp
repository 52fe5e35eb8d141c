#include "fusion/features/features.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <opencv2/core.hpp>
#include <opencv2/features2d.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"
#include "fusion/features/surf/surf.hpp"

namespace stereofuse {

struct Features::Descriptors {
  cv::Mat rows;
  int norm = cv::NORM_HAMMING;
};

namespace {

Point place_in(cv::Point2f pixel, Size size) {
  return normalise({pixel.x, pixel.y}, size);
}

cv::Point2f pixel_in(Point position, Size size) {
  const Point pixel = pixel_at(position, size);
  return {pixel.x, pixel.y};
}

/// Keeps the strongest points of each tile, since a fit needs the corners as much as the busy
/// parts.
void spread_out(std::vector<cv::KeyPoint>& points, Size size, int count) {
  constexpr int tiles = 6;
  const int max_in_a_tile = 3 * count / (2 * tiles * tiles) + 1;
  std::stable_sort(points.begin(), points.end(), [](const cv::KeyPoint& a, const cv::KeyPoint& b) {
    return a.response > b.response;
  });
  Image<int> taken({tiles, tiles});
  std::vector<cv::KeyPoint> kept;
  for (const cv::KeyPoint& candidate : points) {
    const int x = std::min(static_cast<int>(candidate.pt.x) * tiles / size.width, tiles - 1);
    const int y = std::min(static_cast<int>(candidate.pt.y) * tiles / size.height, tiles - 1);
    if (std::ssize(kept) < count && taken(x, y)++ < max_in_a_tile) {
      kept.push_back(candidate);
    }
  }
  points = std::move(kept);
}

struct Nearest {
  int index = -1;
  float distance = std::numeric_limits<float>::max();

  void offer(int candidate, float candidate_distance) {
    if (candidate_distance < distance) {
      *this = {candidate, candidate_distance};
    }
  }
};

/// Without the local mean, which vignetting makes differ even between ranks.
cv::Mat fine_detail(const GreyBytes& picture) {
  cv::Mat mean;
  cv::blur(as_mat(picture), mean, {15, 15});
  cv::Mat detail;
  cv::addWeighted(as_mat(picture), 1, mean, -1, 128, detail);
  return detail;
}

Features find_orb(const GreyBytes& picture, int count, const ExclusionMask& excluded) {
  constexpr int patch = 21;
  constexpr int border = 12;
  if (std::min(picture.width(), picture.height()) < 4 * border) {
    return {};
  }
  // Two cameras of a rig differ little in scale, so two levels do.
  const cv::Ptr<cv::ORB> orb =
      cv::ORB::create(8 * count, 1.25F, 2, border, 0, 2, cv::ORB::FAST_SCORE, patch, 12);
  std::vector<cv::KeyPoint> points;
  orb->detect(as_mat(picture), points);
  std::erase_if(points, [&](const cv::KeyPoint& candidate) {
    return excluded.covers(place_in(candidate.pt, picture.size()));
  });
  spread_out(points, picture.size(), count);
  // Both cameras stand upright, and an angle measured on each point would only add noise.
  for (cv::KeyPoint& kept : points) {
    kept.angle = 0;
  }
  auto descriptors = std::make_shared<Features::Descriptors>();
  orb->compute(as_mat(picture), points, descriptors->rows);
  Features features{{}, std::move(descriptors)};
  for (const cv::KeyPoint& kept : points) {
    features.positions.push_back(place_in(kept.pt, picture.size()));
  }
  return features;
}

enum class Described { by_histograms, by_bits };

Features find_with(const GreyBytes& picture, int count, const ExclusionMask& excluded,
                   cv::Feature2D& detector, Described described) {
  constexpr int min_side = 32;
  if (std::min(picture.width(), picture.height()) < min_side) {
    return {};
  }
  std::vector<cv::KeyPoint> points;
  cv::Mat rows;
  detector.detectAndCompute(as_mat(picture), cv::noArray(), points, rows);
  for (int row = 0; row < rows.rows; ++row) {
    points[row].class_id = row;
  }
  std::erase_if(points, [&](const cv::KeyPoint& candidate) {
    return !picture.contains({candidate.pt.x, candidate.pt.y}) ||
           excluded.covers(place_in(candidate.pt, picture.size()));
  });
  spread_out(points, picture.size(), count);
  auto descriptors = std::make_shared<Features::Descriptors>(
      cv::Mat(), described == Described::by_bits ? cv::NORM_HAMMING : cv::NORM_L2);
  Features features{{}, descriptors};
  for (const cv::KeyPoint& kept : points) {
    cv::Mat row = rows.row(kept.class_id);
    if (described == Described::by_histograms) {
      // Distances between square roots let no single strong edge rule a descriptor.
      cv::normalize(row, row, 1, 0, cv::NORM_L1);
      cv::sqrt(row, row);
    }
    descriptors->rows.push_back(row);
    features.positions.push_back(place_in(kept.pt, picture.size()));
  }
  return features;
}

Features find_surf(const GreyBytes& picture, int count, const ExclusionMask& excluded) {
  auto descriptors = std::make_shared<Features::Descriptors>(cv::Mat(), cv::NORM_L2);
  Features features{{}, descriptors};
  for (surf::Feature& feature : surf::find_features(picture, count)) {
    const Point position = normalise(feature.blob.centre, picture.size());
    if (!excluded.covers(position)) {
      // A dark blob never matches a light one; the signs of the sums of magnitudes keep them apart.
      for (std::size_t i = 2; i < feature.descriptor.size() && feature.blob.is_dark; i += 4) {
        feature.descriptor[i] = -feature.descriptor[i];
      }
      descriptors->rows.push_back(cv::Mat(feature.descriptor).reshape(1, 1));
      features.positions.push_back(position);
    }
  }
  return features;
}

}  // namespace

Features find_features(const GreyBytes& picture, int count, const ExclusionMask& excluded,
                       FeatureKind kind) {
  constexpr int layers = 3;
  constexpr double min_contrast = 0.02;
  constexpr int steepest_tilt = 2;  // In powers of the root of two: a surface turned by 60 degrees.
  const auto with = [&](const cv::Ptr<cv::Feature2D>& detector, Described described) {
    return find_with(picture, count, excluded, *detector, described);
  };
  switch (kind) {
    case FeatureKind::upright_orb:
      return find_orb(picture, count, excluded);
    case FeatureKind::sift:
      return with(cv::SIFT::create(2 * count, layers, min_contrast), Described::by_histograms);
    case FeatureKind::affine_sift:
      return with(cv::AffineFeature::create(cv::SIFT::create(count / 4, layers, min_contrast),
                                            steepest_tilt),
                  Described::by_histograms);
    case FeatureKind::akaze:
      return with(cv::AKAZE::create(cv::AKAZE::DESCRIPTOR_MLDB, 0, 3, 0.0003F), Described::by_bits);
    case FeatureKind::orb:
      return with(cv::ORB::create(2 * count, 1.2F, 10), Described::by_bits);
    case FeatureKind::surf:
      break;
  }
  return find_surf(picture, count, excluded);
}

Features strongest(const Features& features, int count) {
  if (std::ssize(features.positions) <= count) {
    return features;
  }
  const Features::Descriptors& all = *features.descriptors;
  return {{features.positions.begin(), features.positions.begin() + count},
          std::make_shared<Features::Descriptors>(all.rows.rowRange(0, count), all.norm)};
}

PointMatches match_features(const Features& first, const Features& second) {
  constexpr float clear_margin = 0.8F;
  constexpr float same_spot = 0.015F;
  if (first.positions.empty() || second.positions.empty()) {
    return {};
  }
  cv::Mat found;
  cv::batchDistance(first.descriptors->rows, second.descriptors->rows, found, -1, cv::noArray(),
                    first.descriptors->norm);
  const cv::Mat_<float> distances = found;
  // In a clean, repeating pattern one twin can be a few bits nearer than the rest by chance.
  const float noise = first.descriptors->norm == cv::NORM_HAMMING ? 8 : 0;
  std::vector<Nearest> forward(distances.rows);
  std::vector<Nearest> backward(distances.cols);
  for (int i = 0; i < distances.rows; ++i) {
    for (int j = 0; j < distances.cols; ++j) {
      forward[i].offer(j, distances(i, j));
      backward[j].offer(i, distances(i, j));
    }
  }
  PointMatches matches;
  for (int i = 0; i < distances.rows; ++i) {
    const int best = forward[i].index;
    if (backward[best].index != i) {
      continue;
    }
    // The same corner found at another scale is no rival.
    Nearest rival;
    for (int j = 0; j < distances.cols; ++j) {
      if (squared_length(second.positions[j] - second.positions[best]) > square(same_spot)) {
        rival.offer(j, distances(i, j));
      }
    }
    if (forward[i].distance + noise < clear_margin * rival.distance) {
      matches.push_back({first.positions[i], second.positions[best]});
    }
  }
  return matches;
}

PointMatches refine_matches(const GreyBytes& first, const GreyBytes& second,
                            const PointMatches& matches) {
  constexpr double furthest = 2.5;
  if (matches.empty()) {
    return {};
  }
  const Size size = first.size();
  std::vector<cv::Point2f> from;
  std::vector<cv::Point2f> to;
  for (const PointMatch& match : matches) {
    from.push_back(pixel_in(match.first, size));
    to.push_back(pixel_in(match.second, size));
  }
  std::vector<std::uint8_t> settled;
  cv::calcOpticalFlowPyrLK(
      fine_detail(first), fine_detail(second), from, to, settled, cv::noArray(), {11, 11}, 0,
      {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 12, 0.005}, cv::OPTFLOW_USE_INITIAL_FLOW);
  PointMatches refined;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    if (settled[i] != 0 && cv::norm(to[i] - pixel_in(matches[i].second, size)) < furthest) {
      refined.push_back({matches[i].first, place_in(to[i], size)});
    }
  }
  return refined;
}

PointMatches match_upright_features(const Image<float>& first, const Image<float>& second,
                                    const ExclusionMask& first_excluded,
                                    const ExclusionMask& second_excluded) {
  constexpr int count = 1500;
  const auto [from, to] = in_like_tones(first, second);
  return refine_matches(from, to,
                        match_features(find_features(from, count, first_excluded),
                                       find_features(to, count, second_excluded)));
}

}  // namespace stereofuse
