#include "core/image/proxy.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/image/sample_coding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/proxy.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <typename Sample>
void weigh_rows(const Plane& plane, int first_row, std::span<const float> weights,
                std::span<float> sums) {
  const hn::ScalableTag<float> floats;
  const hn::RebindToSigned<decltype(floats)> ints;
  const hn::Rebind<Sample, decltype(floats)> samples;
  const std::size_t lanes = hn::Lanes(floats);
  const std::size_t width = sums.size();
  float* const totals = sums.data();
  std::fill_n(totals, width, 0.F);
  // Row after row, which is how memory is read quickest.
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Sample* const row = plane.row<Sample>(first_row + static_cast<int>(i));
    const auto weight = hn::Set(floats, weights[i]);
    std::size_t x = 0;
    HWY_UNROLL(4)
    for (; x < width / lanes * lanes; x += lanes) {
      const auto codes = hn::ConvertTo(floats, hn::PromoteTo(ints, hn::LoadU(samples, row + x)));
      hn::StoreU(hn::MulAdd(codes, weight, hn::LoadU(floats, totals + x)), floats, totals + x);
    }
    for (; x < width; ++x) {
      totals[x] += weights[i] * row[x];
    }
  }
}

void sum_rows(const Plane& plane, int bytes_per_sample, int first_row,
              std::span<const float> weights, std::span<float> sums) {
  if (bytes_per_sample == 1) {
    weigh_rows<std::uint8_t>(plane, first_row, weights, sums);
  } else {
    weigh_rows<std::uint16_t>(plane, first_row, weights, sums);
  }
}

/// `sums` is readable for a vector past the last box, and `taps` is a whole number of vectors.
void sum_boxes(const float* sums, std::span<const int> firsts, const float* weights, int taps,
               float* means) {
  const hn::CappedTag<float, 4> floats;
  for (std::size_t box = 0; box < firsts.size(); ++box, weights += taps) {
    auto sum = hn::Zero(floats);
    for (int i = 0; i < taps; i += static_cast<int>(hn::Lanes(floats))) {
      sum = hn::MulAdd(hn::LoadU(floats, sums + firsts[box] + i), hn::LoadU(floats, weights + i),
                       sum);
    }
    means[box] = hn::GetLane(hn::SumOfLanes(floats, sum));
  }
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {
namespace {

HWY_EXPORT(sum_rows);
HWY_EXPORT(sum_boxes);

/// Which samples along one axis each output pixel covers, and by how much.
struct Boxes {
  /// `extent` is the picture's length in samples, which for odd sizes ends inside the last one.
  Boxes(double extent, int count) {
    const double length = extent / count;
    taps = (static_cast<int>(std::ceil(length)) + 1 + 3) / 4 * 4;
    weights.resize(static_cast<std::size_t>(taps) * count);
    for (int box = 0; box < count; ++box) {
      const double begin = box * extent / count;
      const double end = (box + 1) * extent / count;
      const int first = static_cast<int>(begin);
      firsts.push_back(first);
      lengths.push_back(static_cast<int>(std::ceil(end)) - first);
      for (int i = 0; i < lengths.back(); ++i) {
        const double covered =
            std::min<double>(end, first + i + 1) - std::max<double>(begin, first + i);
        weights[box * taps + i] = static_cast<float>(covered / length);
      }
    }
  }

  int taps = 0;
  std::vector<int> firsts;
  std::vector<int> lengths;
  std::vector<float> weights;
};

Image<float> shrink_plane(const Frame& frame, int plane, Size size) {
  const Size block = frame.format().block(plane);
  const Boxes across(static_cast<double>(frame.size().width) / block.width, size.width);
  const Boxes down(static_cast<double>(frame.size().height) / block.height, size.height);
  const int width = frame.plane_size(plane).width;
  std::vector<float> sums(width + across.taps);
  Image<float> means(size);
  for (int y = 0; y < size.height; ++y) {
    HWY_DYNAMIC_DISPATCH(sum_rows)
    (frame.plane(plane), frame.format().bytes_per_sample(), down.firsts[y],
     std::span(down.weights).subspan(static_cast<std::size_t>(y) * down.taps, down.lengths[y]),
     std::span(sums).first(width));
    HWY_DYNAMIC_DISPATCH(sum_boxes)
    (sums.data(), across.firsts, across.weights.data(), across.taps, &means(0, y));
  }
  return means;
}

}  // namespace

Size proxy_size(Size picture, int area) {
  const double scale = std::min(1.0, std::sqrt(area / static_cast<double>(picture.area())));
  const auto scaled = [&](int length) {
    return std::max(1, static_cast<int>(std::lround(length * scale)));
  };
  return {scaled(picture.width), scaled(picture.height)};
}

Proxy make_proxy(const Frame& frame, Size size) {
  const SampleCoding coding(frame.format());
  const std::array planes{shrink_plane(frame, 0, size), shrink_plane(frame, 1, size),
                          shrink_plane(frame, 2, size)};
  Proxy proxy(size);
  for (std::size_t i = 0; i < proxy.pixels().size(); ++i) {
    proxy.pixels()[i] = clamp_unit(
        coding.colour({planes[0].pixels()[i], planes[1].pixels()[i], planes[2].pixels()[i]}));
  }
  return proxy;
}

Image<float> make_grey_proxy(const Frame& frame, Size size) {
  if (frame.format().matrix == Matrix::rgb) {
    return make_proxy(frame, size).map(luma);
  }
  const SampleCoding coding(frame.format());
  Image<float> grey = shrink_plane(frame, 0, size);
  for (float& value : grey.pixels()) {
    value = clamp_unit((value - coding.black[0]) * coding.colour_from_codes[0][0]);
  }
  return grey;
}

}  // namespace stereofuse
#endif
