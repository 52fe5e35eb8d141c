#include "video/ffmpeg/format_mapping.hpp"

#include <algorithm>
#include <utility>

namespace stereofuse::ffmpeg {
namespace {

struct PlanarFormats {
  int depth;
  AVPixelFormat rgb;
  std::array<AVPixelFormat, 3> by_subsampling;
};

constexpr std::array<PlanarFormats, 6> planar_formats{{
    {8, AV_PIX_FMT_GBRP, {AV_PIX_FMT_YUV444P, AV_PIX_FMT_YUV422P, AV_PIX_FMT_YUV420P}},
    {9, AV_PIX_FMT_GBRP9, {AV_PIX_FMT_YUV444P9, AV_PIX_FMT_YUV422P9, AV_PIX_FMT_YUV420P9}},
    {10, AV_PIX_FMT_GBRP10, {AV_PIX_FMT_YUV444P10, AV_PIX_FMT_YUV422P10, AV_PIX_FMT_YUV420P10}},
    {12, AV_PIX_FMT_GBRP12, {AV_PIX_FMT_YUV444P12, AV_PIX_FMT_YUV422P12, AV_PIX_FMT_YUV420P12}},
    {14, AV_PIX_FMT_GBRP14, {AV_PIX_FMT_YUV444P14, AV_PIX_FMT_YUV422P14, AV_PIX_FMT_YUV420P14}},
    {16, AV_PIX_FMT_GBRP16, {AV_PIX_FMT_YUV444P16, AV_PIX_FMT_YUV422P16, AV_PIX_FMT_YUV420P16}},
}};

// Where a value has several tags, the first is the one written.
constexpr auto matrices = std::to_array<std::pair<Matrix, AVColorSpace>>({
    {Matrix::rgb, AVCOL_SPC_RGB},
    {Matrix::bt601, AVCOL_SPC_SMPTE170M},
    {Matrix::bt601, AVCOL_SPC_BT470BG},
    {Matrix::bt709, AVCOL_SPC_BT709},
    {Matrix::bt2020, AVCOL_SPC_BT2020_NCL},
});
constexpr auto ranges = std::to_array<std::pair<Range, AVColorRange>>({
    {Range::limited, AVCOL_RANGE_MPEG},
    {Range::full, AVCOL_RANGE_JPEG},
});
constexpr auto transfers = std::to_array<std::pair<Transfer, AVColorTransferCharacteristic>>({
    {Transfer::bt709, AVCOL_TRC_BT709},
    {Transfer::bt709, AVCOL_TRC_SMPTE170M},
    {Transfer::bt709, AVCOL_TRC_SMPTE240M},
    {Transfer::bt709, AVCOL_TRC_GAMMA22},
    {Transfer::bt709, AVCOL_TRC_GAMMA28},
    {Transfer::bt709, AVCOL_TRC_IEC61966_2_4},
    {Transfer::bt709, AVCOL_TRC_BT1361_ECG},
    {Transfer::bt709, AVCOL_TRC_BT2020_10},
    {Transfer::bt709, AVCOL_TRC_BT2020_12},
    {Transfer::srgb, AVCOL_TRC_IEC61966_2_1},
    {Transfer::linear, AVCOL_TRC_LINEAR},
    {Transfer::pq, AVCOL_TRC_SMPTE2084},
    {Transfer::hlg, AVCOL_TRC_ARIB_STD_B67},
});
constexpr auto all_primaries = std::to_array<std::pair<Primaries, AVColorPrimaries>>({
    {Primaries::bt709, AVCOL_PRI_BT709},
    {Primaries::bt601_525, AVCOL_PRI_SMPTE170M},
    {Primaries::bt601_525, AVCOL_PRI_SMPTE240M},
    {Primaries::bt601_625, AVCOL_PRI_BT470BG},
    {Primaries::bt2020, AVCOL_PRI_BT2020},
    {Primaries::display_p3, AVCOL_PRI_SMPTE432},
});
constexpr auto sitings = std::to_array<std::pair<ChromaSiting, AVChromaLocation>>({
    {ChromaSiting::left, AVCHROMA_LOC_LEFT},
    {ChromaSiting::centre, AVCHROMA_LOC_CENTER},
    {ChromaSiting::top_left, AVCHROMA_LOC_TOPLEFT},
});

template <typename Value, typename Tag, std::size_t count>
Tag tag_of(const std::array<std::pair<Value, Tag>, count>& table, Value value, Tag unspecified) {
  const auto row = std::ranges::find(table, value, &std::pair<Value, Tag>::first);
  return row == table.end() ? unspecified : row->second;
}

template <typename Value, typename Tag, std::size_t count>
std::optional<Value> value_of(const std::array<std::pair<Value, Tag>, count>& table, Tag tag) {
  const auto row = std::ranges::find(table, tag, &std::pair<Value, Tag>::second);
  return row == table.end() ? std::nullopt : std::optional(row->first);
}

}  // namespace

AVPixelFormat to_ffmpeg_layout(const PixelFormat& format) {
  const auto row = std::ranges::find(planar_formats, format.depth, &PlanarFormats::depth);
  if (row == planar_formats.end()) {
    return AV_PIX_FMT_NONE;
  }
  return format.matrix == Matrix::rgb ? row->rgb
                                      : row->by_subsampling[static_cast<int>(format.subsampling)];
}

std::array<int, 3> plane_order(const PixelFormat& format) {
  return format.matrix == Matrix::rgb ? std::array{2, 0, 1} : std::array{0, 1, 2};
}

AVColorSpace to_ffmpeg(Matrix matrix) {
  return tag_of(matrices, matrix, AVCOL_SPC_UNSPECIFIED);
}
AVColorRange to_ffmpeg(Range range) {
  return tag_of(ranges, range, AVCOL_RANGE_UNSPECIFIED);
}
AVColorTransferCharacteristic to_ffmpeg(Transfer transfer) {
  return tag_of(transfers, transfer, AVCOL_TRC_UNSPECIFIED);
}
AVColorPrimaries to_ffmpeg(Primaries primaries) {
  return tag_of(all_primaries, primaries, AVCOL_PRI_UNSPECIFIED);
}
AVChromaLocation to_ffmpeg(ChromaSiting siting) {
  return tag_of(sitings, siting, AVCHROMA_LOC_UNSPECIFIED);
}

std::optional<Matrix> from_ffmpeg(AVColorSpace matrix) {
  return value_of(matrices, matrix);
}
std::optional<Range> from_ffmpeg(AVColorRange range) {
  return value_of(ranges, range);
}
std::optional<Transfer> from_ffmpeg(AVColorTransferCharacteristic transfer) {
  return value_of(transfers, transfer);
}
std::optional<Primaries> from_ffmpeg(AVColorPrimaries primaries) {
  return value_of(all_primaries, primaries);
}
std::optional<ChromaSiting> from_ffmpeg(AVChromaLocation siting) {
  return value_of(sitings, siting);
}

}  // namespace stereofuse::ffmpeg
