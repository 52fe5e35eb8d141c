#include "core/image/zimg_graph.hpp"

#include <fmt/format.h>
#include <zimg.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <list>
#include <vector>

#include "core/error.hpp"

namespace stereofuse {
namespace {

constexpr std::ptrdiff_t zimg_alignment = 32;
constexpr std::size_t graphs_kept = 8;

struct Side {
  Size size;
  PixelFormat format;
  bool operator==(const Side&) const = default;
};

[[noreturn]] void throw_zimg_error() {
  std::array<char, 256> text{};
  zimg_get_last_error(text.data(), text.size());
  throw Error(fmt::format("cannot convert a picture: {}", text.data()));
}

zimg_matrix_coefficients_e to_zimg(Matrix matrix) {
  constexpr std::array tags{ZIMG_MATRIX_RGB, ZIMG_MATRIX_ST170_M, ZIMG_MATRIX_BT709,
                            ZIMG_MATRIX_BT2020_NCL};
  return tags[static_cast<int>(matrix)];
}

zimg_transfer_characteristics_e to_zimg(Transfer transfer) {
  // All ordinary SDR takes the sRGB curve to and from linear light.
  constexpr std::array tags{ZIMG_TRANSFER_IEC_61966_2_1, ZIMG_TRANSFER_IEC_61966_2_1,
                            ZIMG_TRANSFER_LINEAR, ZIMG_TRANSFER_ST2084, ZIMG_TRANSFER_ARIB_B67};
  return tags[static_cast<int>(transfer)];
}

zimg_color_primaries_e to_zimg(Primaries primaries) {
  // zimg needs primaries to change a transfer, so unspecified ones pass as BT.709.
  constexpr std::array tags{ZIMG_PRIMARIES_BT709,    ZIMG_PRIMARIES_BT709,  ZIMG_PRIMARIES_ST170_M,
                            ZIMG_PRIMARIES_BT470_BG, ZIMG_PRIMARIES_BT2020, ZIMG_PRIMARIES_ST432_1};
  return tags[static_cast<int>(primaries)];
}

zimg_chroma_location_e to_zimg(ChromaSiting siting) {
  constexpr std::array tags{ZIMG_CHROMA_LEFT, ZIMG_CHROMA_CENTER, ZIMG_CHROMA_TOP_LEFT};
  return tags[static_cast<int>(siting)];
}

zimg_image_format to_zimg(Size size, const PixelFormat& format) {
  zimg_image_format image;
  zimg_image_format_default(&image, ZIMG_API_VERSION);
  image.width = size.width;
  image.height = size.height;
  image.pixel_type = format.depth > 8 ? ZIMG_PIXEL_WORD : ZIMG_PIXEL_BYTE;
  image.depth = format.depth;
  image.subsample_w = format.block(1).width / 2;
  image.subsample_h = format.block(1).height / 2;
  image.color_family = format.matrix == Matrix::rgb ? ZIMG_COLOR_RGB : ZIMG_COLOR_YUV;
  image.matrix_coefficients = to_zimg(format.matrix);
  image.transfer_characteristics = to_zimg(format.transfer);
  image.color_primaries = to_zimg(format.primaries);
  image.pixel_range = format.range == Range::full ? ZIMG_RANGE_FULL : ZIMG_RANGE_LIMITED;
  image.chroma_location = to_zimg(format.siting);
  return image;
}

/// zimg takes only whole chroma blocks.
Size whole_blocks(Size size, const PixelFormat& format) {
  const Size blocks = format.plane_size(size, 1);
  return {blocks.width * format.block(1).width, blocks.height * format.block(1).height};
}

/// Stands between zimg and a frame that it cannot address itself: a few aligned rows, padded to the
/// size that zimg was told.
class RowRing {
 public:
  RowRing() = default;
  RowRing(Size padded, const PixelFormat& format, unsigned rows_needed)
      : mask_(zimg_select_buffer_mask(rows_needed)),
        rows_(
            {padded.width, mask_ == ZIMG_BUFFER_MAX ? padded.height : static_cast<int>(mask_ + 1)},
            format) {}

  [[nodiscard]] const Frame& rows() const { return rows_; }
  [[nodiscard]] unsigned mask(int plane) const {
    return mask_ == ZIMG_BUFFER_MAX ? mask_ : mask_ / rows_.format().block(plane).height;
  }

  /// Takes in one row of chroma blocks, repeating the frame's edge into the padding.
  void load(const Frame& frame, int top, int left, int right) const {
    const std::ptrdiff_t bytes = frame.format().bytes_per_sample();
    for_each_run(top, left, right, [&](int plane, int y, int begin, int end) {
      const Size size = frame.plane_size(plane);
      const auto* from = frame.plane(plane).row<std::byte>(std::min(y, size.height - 1));
      std::byte* to = row(plane, y);
      const int real_end = std::clamp(size.width, begin, end);
      std::memcpy(to + begin * bytes, from + begin * bytes, (real_end - begin) * bytes);
      for (int x = real_end; x < end; ++x) {
        std::memcpy(to + x * bytes, from + (size.width - 1) * bytes, bytes);
      }
    });
  }

  /// Gives out one row of chroma blocks, less the padding.
  void store(const Frame& frame, int top, int left, int right) const {
    const std::ptrdiff_t bytes = frame.format().bytes_per_sample();
    for_each_run(top, left, right, [&](int plane, int y, int begin, int end) {
      const Size size = frame.plane_size(plane);
      if (y < size.height && begin < size.width) {
        std::memcpy(frame.plane(plane).row<std::byte>(y) + begin * bytes,
                    row(plane, y) + begin * bytes, (std::min(end, size.width) - begin) * bytes);
      }
    });
  }

 private:
  [[nodiscard]] std::byte* row(int plane, int y) const {
    return rows_.plane(plane).row<std::byte>(static_cast<int>(y & mask(plane)));
  }

  template <typename Visitor>
  void for_each_run(int top, int left, int right, const Visitor& visit) const {
    const int bottom = top + rows_.format().block(1).height;
    for (int plane = 0; plane < 3; ++plane) {
      const Size block = rows_.format().block(plane);
      for (int y = top / block.height; y < bottom / block.height; ++y) {
        visit(plane, y, left / block.width, (right + block.width - 1) / block.width);
      }
    }
  }

  unsigned mask_ = 0;
  Frame rows_;
};

struct Passage {
  const RowRing& ring;
  const Frame& frame;
};

template <void (RowRing::*move_rows)(const Frame&, int, int, int) const>
int pass_rows(void* user, unsigned top, unsigned left, unsigned right) {
  const auto& [ring, frame] = *static_cast<const Passage*>(user);
  (ring.*move_rows)(frame, static_cast<int>(top), static_cast<int>(left), static_cast<int>(right));
  return 0;
}

/// Whether zimg can work on the frame in place. It reads and rewrites whole vectors, so a row that
/// ends inside one would race with whoever draws the neighbouring window.
bool is_addressable(const Frame& frame, Size padded) {
  for (int p = 0; p < 3; ++p) {
    const auto address = reinterpret_cast<std::intptr_t>(frame.plane(p).data);
    const int row_bytes = frame.plane_size(p).width * frame.format().bytes_per_sample();
    if ((address | frame.plane(p).stride | row_bytes) % zimg_alignment != 0) {
      return false;
    }
  }
  return frame.size() == padded;
}

template <typename Buffer>
Buffer buffer_on(const Frame& frame, const RowRing* ring) {
  Buffer buffer{ZIMG_API_VERSION};
  for (int p = 0; p < 3; ++p) {
    const Plane& plane = (ring != nullptr ? ring->rows() : frame).plane(p);
    buffer.plane[p] = {plane.data, plane.stride, ring != nullptr ? ring->mask(p) : ZIMG_BUFFER_MAX};
  }
  return buffer;
}

class Graph {
 public:
  Graph(const Side& source, const Side& target)
      : source_(source),
        target_(target),
        padded_target_(whole_blocks(target.size, target.format)),
        // Where nothing is resized, padding the source like the target keeps luma untouched.
        padded_source_(
            whole_blocks(source.size == target.size ? padded_target_ : source.size, source.format)),
        graph_(build(), zimg_filter_graph_free) {
    std::size_t scratch_bytes = 0;
    unsigned rows_in = 0;
    unsigned rows_out = 0;
    if (!graph_ || zimg_filter_graph_get_tmp_size(graph_.get(), &scratch_bytes) != 0 ||
        zimg_filter_graph_get_input_buffering(graph_.get(), &rows_in) != 0 ||
        zimg_filter_graph_get_output_buffering(graph_.get(), &rows_out) != 0) {
      throw_zimg_error();
    }
    scratch_.resize(scratch_bytes / sizeof(CacheLine) + 1);
    ring_in_ = RowRing(padded_source_, source.format, std::max(rows_in, 2U));
    ring_out_ = RowRing(padded_target_, target.format, std::max(rows_out, 2U));
  }

  [[nodiscard]] bool joins(const Side& source, const Side& target) const {
    return source == source_ && target == target_;
  }

  void run(const Frame& source, const Frame& target) {
    const bool stage_in = !is_addressable(source, padded_source_);
    const bool stage_out = !is_addressable(target, padded_target_);
    const auto from = buffer_on<zimg_image_buffer_const>(source, stage_in ? &ring_in_ : nullptr);
    const auto to = buffer_on<zimg_image_buffer>(target, stage_out ? &ring_out_ : nullptr);
    Passage in{ring_in_, source};
    Passage out{ring_out_, target};
    if (zimg_filter_graph_process(graph_.get(), &from, &to, scratch_.data(),
                                  stage_in ? pass_rows<&RowRing::load> : nullptr, &in,
                                  stage_out ? pass_rows<&RowRing::store> : nullptr, &out) != 0) {
      throw_zimg_error();
    }
  }

 private:
  struct alignas(64) CacheLine {
    std::array<std::byte, 64> bytes;
  };

  [[nodiscard]] zimg_filter_graph* build() const {
    zimg_image_format from = to_zimg(padded_source_, source_.format);
    const zimg_image_format to = to_zimg(padded_target_, target_.format);
    from.active_region = {
        0, 0, static_cast<double>(source_.size.width) * padded_target_.width / target_.size.width,
        static_cast<double>(source_.size.height) * padded_target_.height / target_.size.height};

    zimg_graph_builder_params params;
    zimg_graph_builder_params_default(&params, ZIMG_API_VERSION);
    // Catmull-Rom: sharp, and exact where samples coincide.
    params.resample_filter = params.resample_filter_uv = ZIMG_RESIZE_BICUBIC;
    params.filter_param_a = params.filter_param_a_uv = 0;
    params.filter_param_b = params.filter_param_b_uv = 0.5;
    params.dither_type =
        target_.format.depth < source_.format.depth ? ZIMG_DITHER_ORDERED : ZIMG_DITHER_NONE;
    params.nominal_peak_luminance = reference_white_luminance;
    // The fast curves are good to about ten bits, and apply HLG's system gamma to each channel.
    params.allow_approximate_gamma = static_cast<char>(
        target_.format.depth <= 10 && !source_.format.is_hdr() && !target_.format.is_hdr());
    return zimg_filter_graph_build(&from, &to, &params);
  }

  Side source_;
  Side target_;
  Size padded_target_;
  Size padded_source_;
  std::unique_ptr<zimg_filter_graph, decltype(&zimg_filter_graph_free)> graph_;
  std::vector<CacheLine> scratch_;
  RowRing ring_in_;
  RowRing ring_out_;
};

}  // namespace

void run_zimg_graph(const Frame& source, const PixelFormat& source_format, const Frame& target) {
  thread_local std::list<Graph> recent;
  const Side from{source.size(), source_format};
  const Side to{target.size(), target.format()};
  const auto known =
      std::ranges::find_if(recent, [&](const Graph& graph) { return graph.joins(from, to); });
  if (known != recent.end()) {
    recent.splice(recent.begin(), recent, known);
  } else {
    recent.emplace_front(from, to);
    if (recent.size() > graphs_kept) {
      recent.pop_back();
    }
  }
  recent.front().run(source, target);
}

}  // namespace stereofuse
