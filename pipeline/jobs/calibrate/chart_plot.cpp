#include "pipeline/jobs/calibrate/chart_plot.hpp"

#include <fmt/format.h>

#include <array>
#include <opencv2/imgproc.hpp>

#include "calibration/chart/chromaticity.hpp"
#include "core/image/opencv_view.hpp"

namespace stereofuse {
namespace {

constexpr int side = 800;  // Of each of the two panels.

/// CIE 1931, 2°, from 380 to 700 nm, closest where it bends most.
constexpr auto spectral_locus = std::to_array<Point>(
    {{0.174F, 0.005F}, {0.164F, 0.011F}, {0.157F, 0.018F}, {0.144F, 0.030F}, {0.124F, 0.058F},
     {0.110F, 0.087F}, {0.091F, 0.133F}, {0.069F, 0.201F}, {0.045F, 0.295F}, {0.024F, 0.413F},
     {0.008F, 0.538F}, {0.004F, 0.655F}, {0.014F, 0.750F}, {0.039F, 0.812F}, {0.074F, 0.834F},
     {0.114F, 0.826F}, {0.155F, 0.806F}, {0.230F, 0.754F}, {0.302F, 0.692F}, {0.373F, 0.625F},
     {0.513F, 0.487F}, {0.627F, 0.373F}, {0.735F, 0.265F}});

// OpenCV smooths lines only in pictures of bytes.
cv::Scalar ink(Rgb colour) {
  return {255 * colour.r, 255 * colour.g, 255 * colour.b};
}

cv::Scalar grey_ink(float level) {
  return ink(Rgb::grey(level));
}

void write(cv::Mat& panel, const std::string& text, cv::Point at, const cv::Scalar& colour,
           int thickness = 1) {
  cv::putText(panel, text, at, cv::FONT_HERSHEY_SIMPLEX, 0.45, colour, thickness, cv::LINE_AA);
}

void draw_patches(cv::Mat panel, const ChartShot& shot, std::span<const PatchReport> patches) {
  std::vector<cv::Point2f> corners;
  for (const Quad& patch : shot.patches) {
    for (const Point corner : patch) {
      corners.emplace_back(corner.x, corner.y);
    }
  }
  const cv::Rect2f bounds = cv::boundingRect(corners);
  const float zoom = 0.75F * side / std::max(bounds.width, bounds.height);
  const cv::Point2f shift = cv::Point2f(side, side) / 2 - (bounds.tl() + bounds.br()) / 2 * zoom;
  cv::Mat picture;
  as_mat(shot.picture).convertTo(picture, CV_8U, 255);
  cv::warpAffine(picture, panel, cv::Matx23f(zoom, 0, shift.x, 0, zoom, shift.y), panel.size());
  for (std::size_t i = 0; i < patches.size(); ++i) {
    std::vector<cv::Point> outline;
    for (std::size_t corner = 4 * i; corner < 4 * i + 4; ++corner) {
      outline.emplace_back(corners[corner] * zoom + shift);
    }
    const cv::Point label = (outline[0] + outline[2]) / 2 + cv::Point(-8, 5);
    for (const int thickness : {3, 1}) {
      const cv::Scalar colour = grey_ink(thickness == 1 ? 1 : 0);
      cv::polylines(panel, outline, true, colour, thickness, cv::LINE_AA);
      write(panel, fmt::format("{}{}", i + 1, patches[i].is_clipped ? " x" : ""), label, colour,
            thickness);
    }
  }
}

cv::Point in_diagram(Point xy) {
  return cv::Point2f(60 + 820 * xy.x, side - 45 - 820 * xy.y);
}

cv::Point in_diagram(Rgb linear) {
  return in_diagram(chromaticity(xyz_from_linear(linear)));
}

void draw_axes(cv::Mat& panel) {
  for (int tenth = 0; tenth <= 8; ++tenth) {
    const float at = static_cast<float>(tenth) / 10;
    const cv::Point foot = in_diagram(Point{at, 0});
    const cv::Point edge = in_diagram(Point{0, at});
    cv::line(panel, foot, in_diagram(Point{at, 0.85F}), grey_ink(0.9F));
    cv::line(panel, edge, in_diagram(Point{0.8F, at}), grey_ink(0.9F));
    write(panel, fmt::format("{:.1f}", at), foot + cv::Point(-11, 20), grey_ink(0));
    write(panel, fmt::format("{:.1f}", at), edge + cv::Point(-32, 5), grey_ink(0));
  }
  write(panel, "x", in_diagram(Point{0.84F, 0}), grey_ink(0));
  write(panel, "y", in_diagram(Point{0, 0.87F}), grey_ink(0));
  std::vector<cv::Point> locus(spectral_locus.size());
  std::ranges::transform(spectral_locus, locus.begin(), [](Point xy) { return in_diagram(xy); });
  const std::vector gamut{in_diagram(Rgb{1, 0, 0}), in_diagram(Rgb{0, 1, 0}),
                          in_diagram(Rgb{0, 0, 1})};
  cv::polylines(panel, locus, true, grey_ink(0.2F), 1, cv::LINE_AA);
  cv::polylines(panel, gamut, true, grey_ink(0.6F), 1, cv::LINE_AA);
  write(panel, "sRGB", gamut[1] + cv::Point(-18, -8), grey_ink(0.4F));
}

void draw_move(cv::Mat& panel, cv::Point seen, cv::Point corrected, cv::Point reference,
               const cv::Scalar& colour) {
  cv::line(panel, seen, corrected, grey_ink(0.65F), 1, cv::LINE_AA);
  cv::drawMarker(panel, seen, grey_ink(0.35F), cv::MARKER_TILTED_CROSS, 6, 1, cv::LINE_AA);
  cv::circle(panel, corrected, 4, colour, cv::FILLED, cv::LINE_AA);
  cv::circle(panel, reference, 7, grey_ink(0), 1, cv::LINE_AA);
}

void draw_diagram(cv::Mat panel, std::span<const PatchReport> patches) {
  draw_axes(panel);
  draw_move(panel, {560, 70}, {560, 95}, {560, 120}, grey_ink(0.4F));
  write(panel, "as shot", {578, 75}, grey_ink(0));
  write(panel, "with the profile", {578, 100}, grey_ink(0));
  write(panel, "reference", {578, 125}, grey_ink(0));
  for (const PatchReport& patch : patches) {
    if (!patch.is_clipped) {
      draw_move(panel, in_diagram(patch.seen), in_diagram(patch.corrected),
                in_diagram(patch.reference), ink(srgb_from_linear(patch.corrected)));
    }
  }
}

}  // namespace

Proxy plot_chart(const ChartShot& shot, std::span<const PatchReport> patches) {
  const cv::Mat sheet(side, 2 * side, CV_8UC3, grey_ink(1));
  draw_patches(sheet.colRange(0, side), shot, patches);
  draw_diagram(sheet.colRange(side, 2 * side), patches);
  Proxy plot({sheet.cols, sheet.rows});
  sheet.convertTo(as_mat(plot), CV_32F, 1.0 / 255);
  return plot;
}

}  // namespace stereofuse
