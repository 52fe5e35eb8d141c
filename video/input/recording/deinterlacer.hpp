#pragma once

#include <memory>
#include <optional>

#include "video/input/recording/stream_decoder.hpp"

namespace stereofuse {

bool is_interlaced(const AVFrame& picture);

/// Gives a decoder's pictures one for one, the interlaced ones rebuilt from their first field by
/// FFmpeg's bwdif. Progressive streams pass untouched and undelayed.
class Deinterlacer {
 public:
  /// `held` is a picture already taken from `decoder`.
  Deinterlacer(StreamDecoder& decoder, std::optional<DecodedPicture> held);
  Deinterlacer(const Deinterlacer&) = delete;
  Deinterlacer& operator=(const Deinterlacer&) = delete;
  ~Deinterlacer();

  std::optional<DecodedPicture> next();

 private:
  class Filter;

  StreamDecoder& decoder_;
  std::optional<DecodedPicture> held_;
  std::unique_ptr<Filter> filter_;
};

}  // namespace stereofuse
