#include "video/metadata/dng_tags.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace stereofuse {
namespace {

namespace dng {
constexpr std::uint16_t subfile_type = 254;
constexpr std::uint16_t width = 256;
constexpr std::uint16_t height = 257;
constexpr std::uint16_t compression = 259;
constexpr std::uint16_t photometric = 262;
constexpr std::uint16_t samples_per_pixel = 277;
constexpr std::uint16_t subdirectories = 330;
constexpr std::uint16_t sample_format = 339;
constexpr std::uint16_t filter_period = 33421;
constexpr std::uint16_t filter_pattern = 33422;
constexpr std::uint16_t version = 50706;
constexpr std::uint16_t black_period = 50713;
constexpr std::uint16_t black_level = 50714;
constexpr std::uint16_t black_by_column = 50715;
constexpr std::uint16_t black_by_row = 50716;
constexpr std::uint16_t crop_origin = 50719;
constexpr std::uint16_t crop_size = 50720;
constexpr std::uint16_t analogue_balance = 50727;
constexpr std::uint16_t shot_white = 50729;
constexpr std::uint16_t baseline_exposure = 50730;
constexpr std::uint16_t active_area = 50829;
constexpr std::uint16_t camera_signature = 50931;
constexpr std::uint16_t profile_signature = 50932;
constexpr std::uint16_t frame_rate = 51044;
constexpr std::uint16_t exposure_offset = 51109;
constexpr std::array<std::uint16_t, 2> colour_matrix{50721, 50722};
constexpr std::array<std::uint16_t, 2> camera_calibration{50723, 50724};
constexpr std::array<std::uint16_t, 2> illuminant{50778, 50779};
constexpr std::array<std::uint16_t, 2> forward_matrix{50964, 50965};
constexpr std::array<std::uint16_t, 3> opcode_list{51008, 51009, 51022};
}  // namespace dng

/// A tag's values as lengths in pixels; nothing unless it has so many.
template <std::size_t count>
std::optional<std::array<int, count>> lengths_in(const TiffDirectory& directory,
                                                 std::uint16_t tag) {
  const std::vector<double> values = directory.numbers(tag);
  if (values.size() != count) {
    return std::nullopt;
  }
  std::array<int, count> lengths{};
  std::ranges::transform(values, lengths.begin(), [](double value) {
    return static_cast<int>(std::lround(std::clamp(value, 0.0, 1e6)));
  });
  return lengths;
}

std::optional<TiffDirectory> raw_directory(const TiffDirectory& main) {
  const auto is_raw = [](const TiffDirectory& directory) {
    constexpr std::uint32_t mosaic = 32803;
    constexpr std::uint32_t linear = 34892;
    const std::optional<std::uint32_t> meaning = directory.number(dng::photometric);
    return (meaning == mosaic || meaning == linear) &&
           directory.number(dng::subfile_type).value_or(0) == 0;
  };
  if (is_raw(main)) {
    return main;
  }
  constexpr std::size_t max_subdirectories = 16;
  const ByteView offsets = main.bytes(dng::subdirectories).value_or(ByteView());
  for (std::size_t n = 0; n < std::min(offsets.size() / 4, max_subdirectories); ++n) {
    if (const TiffDirectory inner = main.directory_at(offsets.u32(4 * n)); is_raw(inner)) {
      return inner;
    }
  }
  return std::nullopt;
}

Image<std::uint8_t> dng_filters(const TiffDirectory& raw) {
  const auto [rows, columns] = lengths_in<2>(raw, dng::filter_period).value_or(std::array{0, 0});
  const std::optional<ByteView> pattern = raw.bytes(dng::filter_pattern);
  if (!pattern || rows == 0 || columns == 0) {
    return {};
  }
  const std::span<const std::uint8_t> colours =
      pattern->part(0, Size{columns, rows}.area()).bytes();
  bool repeats_square = rows % 2 == 0 && columns % 2 == 0;
  for (std::size_t n = 0; n < colours.size(); ++n) {
    repeats_square &= colours[n] == colours[n / columns % 2 * columns + n % columns % 2];
  }
  Image<std::uint8_t> filters(repeats_square ? Size{2, 2} : Size{columns, rows});
  for (int y = 0; y < filters.height(); ++y) {
    std::copy_n(&colours[std::size_t{1} * y * columns], filters.width(), &filters(0, y));
  }
  return filters;
}

DngBlackLevel dng_black(const TiffDirectory& raw) {
  const auto [rows, columns] = lengths_in<2>(raw, dng::black_period).value_or(std::array{1, 1});
  DngBlackLevel black{.by_column = raw.numbers(dng::black_by_column),
                      .by_row = raw.numbers(dng::black_by_row)};
  const int samples =
      std::clamp(lengths_in<1>(raw, dng::samples_per_pixel).value_or(std::array{1})[0], 1, 4);
  if (std::vector<double> levels = raw.numbers(dng::black_level); !levels.empty()) {
    // Some writers give one level, or one for all samples, whatever the period.
    const std::int64_t cells = Size{columns, rows}.area();
    black.period = cells > 0 && std::ssize(levels) >= cells ? Size{columns, rows} : Size{1, 1};
    black.samples = std::ssize(levels) >= black.period.area() * samples ? samples : 1;
    black.pattern = std::move(levels);
  }
  for (std::vector<double>* deltas : {&black.by_column, &black.by_row}) {
    if (std::ranges::count(*deltas, 0.0) == std::ssize(*deltas)) {
      deltas->clear();
    }
  }
  return black;
}

void read_dng_areas(const TiffDirectory& raw, DngTags& tags) {
  const auto length = [&](std::uint16_t tag) {
    return lengths_in<1>(raw, tag).value_or(std::array{0})[0];
  };
  const auto [top, left, bottom, right] =
      lengths_in<4>(raw, dng::active_area)
          .value_or(std::array{0, 0, length(dng::height), length(dng::width)});
  tags.active_area = {left, top, right - left, bottom - top};
  if (const auto size = lengths_in<2>(raw, dng::crop_size)) {
    const auto [x, y] = lengths_in<2>(raw, dng::crop_origin).value_or(std::array{0, 0});
    tags.default_crop = Rect{x, y, (*size)[0], (*size)[1]};
  }
}

/// For one of Exif's light sources.
std::optional<double> kelvin_of(std::uint32_t source) {
  constexpr std::array<double, 25> by_code{0,    5500, 4150, 2856, 5500, 0,    0,    0,    0,
                                           5500, 6504, 7504, 6400, 5050, 4150, 3525, 2925, 2856,
                                           4874, 6774, 5503, 6504, 7504, 5003, 3200};
  return source < by_code.size() && by_code[source] > 0 ? std::optional(by_code[source])
                                                        : std::nullopt;
}

/// Nothing unless it is 3 by 3 and can be inverted.
std::optional<ColourMatrix> matrix_in(const TiffDirectory& main, std::uint16_t tag) {
  const std::vector<double> values = main.numbers(tag);
  if (values.size() != 9) {
    return std::nullopt;
  }
  ColourMatrix matrix;
  for (int n = 0; n < 9; ++n) {
    matrix.rows[n / 3][n % 3] = static_cast<float>(std::clamp(values[n], -1e3, 1e3));
  }
  return std::abs(matrix.inverse()(Rgb::grey(1)).g) < 1e6 ? std::optional(matrix) : std::nullopt;
}

std::vector<DngCalibration> dng_calibrations(const TiffDirectory& main) {
  ColourMatrix gains;
  if (const std::vector<double> balance = main.numbers(dng::analogue_balance);
      balance.size() == 3) {
    for (int c = 0; c < 3; ++c) {
      gains.rows[c][c] = static_cast<float>(std::clamp(balance[c], 1e-3, 1e3));
    }
  }
  const auto signature = [&](std::uint16_t tag) {
    return main.bytes(tag).value_or(ByteView()).bytes();
  };
  const bool is_calibrated =
      std::ranges::equal(signature(dng::camera_signature), signature(dng::profile_signature));
  std::vector<DngCalibration> calibrations;
  for (int n = 0; n < 2; ++n) {
    if (const std::optional<ColourMatrix> matrix = matrix_in(main, dng::colour_matrix[n])) {
      const std::optional<ColourMatrix> own =
          is_calibrated ? matrix_in(main, dng::camera_calibration[n]) : std::nullopt;
      calibrations.push_back({kelvin_of(main.number(dng::illuminant[n]).value_or(0)), *matrix,
                              gains * own.value_or(ColourMatrix{}),
                              matrix_in(main, dng::forward_matrix[n])});
    }
  }
  if (calibrations.size() == 2 && (!calibrations[0].kelvin || !calibrations[1].kelvin ||
                                   calibrations[0].kelvin == calibrations[1].kelvin)) {
    calibrations.erase(calibrations.begin());  // The second is daylight's as a rule.
  }
  std::ranges::sort(calibrations, {}, &DngCalibration::kelvin);
  return calibrations;
}

std::optional<Rational> dng_frame_rate(const TiffDirectory& directory) {
  const std::vector<double> rate = directory.numbers(dng::frame_rate);
  if (rate.size() != 1 || rate[0] < 0.01 || rate[0] > 2000) {
    return std::nullopt;
  }
  // Cameras write 24000/1001 as 23.976 or 23.98.
  if (const double whole = std::round(rate[0] * 1.001);
      std::abs(rate[0] * 1.001 - whole) < 3e-4 * whole) {
    return Rational{static_cast<int>(whole) * 1000, 1001};
  }
  const auto thousandths = static_cast<int>(std::lround(rate[0] * 1000));
  const int common = std::gcd(thousandths, 1000);
  return Rational{thousandths / common, 1000 / common};
}

}  // namespace

float DngBlackLevel::at(int x, int y, int sample) const {
  const auto delta = [](const std::vector<double>& deltas, std::size_t n) {
    return n < deltas.size() ? deltas[n] : 0;
  };
  const double level =
      pattern[(y % period.height * period.width + x % period.width) * samples + sample % samples];
  return static_cast<float>(std::clamp(level + delta(by_column, x) + delta(by_row, y), -1e6, 1e6));
}

std::optional<DngTags> read_dng_tags(const TiffDirectory& main) {
  const std::optional<TiffDirectory> raw =
      main.bytes(dng::version) ? raw_directory(main) : std::nullopt;
  if (!raw) {
    return std::nullopt;
  }
  constexpr std::uint32_t floating_point = 3;
  DngTags tags{
      .compression = static_cast<DngTags::Compression>(raw->number(dng::compression).value_or(1)),
      .is_float = raw->number(dng::sample_format) == floating_point,
      .filters = dng_filters(*raw),
      .black = dng_black(*raw),
      .calibrations = dng_calibrations(main),
      .frame_rate = dng_frame_rate(main.bytes(dng::frame_rate) ? main : *raw)};
  read_dng_areas(*raw, tags);
  for (int n = 0; n < 3; ++n) {
    if (const std::optional<ByteView> list = raw->bytes(dng::opcode_list[n]);
        list && list->size() > 0) {
      tags.opcodes.add_list(*list, n + 1);
    }
  }
  if (const std::vector<double> xy = main.numbers(dng::shot_white);
      xy.size() == 2 && xy[0] > 0 && xy[1] > 0 && xy[0] + xy[1] < 1) {
    tags.shot_white = Point{static_cast<float>(xy[0]), static_cast<float>(xy[1])};
  }
  for (const std::uint16_t tag : {dng::baseline_exposure, dng::exposure_offset}) {
    const std::vector<double> stops = main.numbers(tag);
    tags.baseline_exposure += stops.empty() ? 0 : std::clamp(stops[0], -10.0, 10.0);
  }
  return tags;
}

}  // namespace stereofuse
