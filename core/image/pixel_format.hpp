#pragma once

#include "core/fields/enum_names.hpp"
#include "core/image/geometry.hpp"

namespace stereofuse {

/// How the three planes hold colour: R', G', B' for `rgb`, else Y', Cb, Cr.
enum class Matrix { rgb, bt601, bt709, bt2020 };
enum class Subsampling { s444, s422, s420 };
enum class Range { limited, full };
/// `bt709` and `srgb` differ only as tags: ordinary SDR is treated as one encoding.
enum class Transfer { bt709, srgb, linear, pq, hlg };
enum class Primaries { unspecified, bt709, bt601_525, bt601_625, bt2020, display_p3 };
enum class ChromaSiting { left, centre, top_left };

/// What the samples of a frame mean. Depth 8 is stored in bytes; 9 to 16 in the low bits of words.
struct PixelFormat {
  int depth = 8;
  Subsampling subsampling = Subsampling::s420;
  Matrix matrix = Matrix::bt709;
  Range range = Range::limited;
  Transfer transfer = Transfer::bt709;
  Primaries primaries = Primaries::bt709;
  ChromaSiting siting = ChromaSiting::left;

  static PixelFormat srgb(int bits) {
    return {bits, Subsampling::s444, Matrix::rgb, Range::full, Transfer::srgb};
  }

  [[nodiscard]] int bytes_per_sample() const { return depth > 8 ? 2 : 1; }
  [[nodiscard]] int max_code() const { return (1 << depth) - 1; }
  [[nodiscard]] bool is_hdr() const {
    return transfer == Transfer::pq || transfer == Transfer::hlg;
  }
  /// How many pixels share one sample of `plane`, across and down.
  [[nodiscard]] Size block(int plane) const {
    return {plane > 0 && subsampling != Subsampling::s444 ? 2 : 1,
            plane > 0 && subsampling == Subsampling::s420 ? 2 : 1};
  }
  [[nodiscard]] Size plane_size(Size picture, int plane) const {
    const Size step = block(plane);
    return {(picture.width + step.width - 1) / step.width,
            (picture.height + step.height - 1) / step.height};
  }
  bool operator==(const PixelFormat&) const = default;
};

constexpr auto enum_names(Matrix /*unused*/) {
  using enum Matrix;
  return std::to_array<EnumName<Matrix>>(
      {{rgb, "rgb"}, {bt601, "bt601"}, {bt709, "bt709"}, {bt2020, "bt2020"}});
}

constexpr auto enum_names(Subsampling /*unused*/) {
  using enum Subsampling;
  return std::to_array<EnumName<Subsampling>>({{s444, "4:4:4"}, {s422, "4:2:2"}, {s420, "4:2:0"}});
}

constexpr auto enum_names(Range /*unused*/) {
  using enum Range;
  return std::to_array<EnumName<Range>>({{limited, "limited"}, {full, "full"}});
}

constexpr auto enum_names(Transfer /*unused*/) {
  using enum Transfer;
  return std::to_array<EnumName<Transfer>>(
      {{bt709, "bt709"}, {srgb, "srgb"}, {linear, "linear"}, {pq, "pq"}, {hlg, "hlg"}});
}

constexpr auto enum_names(Primaries /*unused*/) {
  using enum Primaries;
  return std::to_array<EnumName<Primaries>>({{unspecified, "unspecified"},
                                             {bt709, "bt709"},
                                             {bt601_525, "bt601-525"},
                                             {bt601_625, "bt601-625"},
                                             {bt2020, "bt2020"},
                                             {display_p3, "display-p3"},
                                             {display_p3, "p3"}});
}

constexpr auto enum_names(ChromaSiting /*unused*/) {
  using enum ChromaSiting;
  return std::to_array<EnumName<ChromaSiting>>(
      {{left, "left"}, {centre, "centre"}, {top_left, "top-left"}});
}

}  // namespace stereofuse
