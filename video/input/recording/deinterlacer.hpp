#pragma once

#include <memory>
#include <optional>

#include "video/input/deinterlace.hpp"
#include "video/input/recording/stream_decoder.hpp"

namespace stereofuse {

/// Gives a decoder's pictures, the interlaced ones rebuilt by FFmpeg's bwdif. Progressive streams
/// pass untouched and undelayed.
class Deinterlacer {
 public:
  /// `held` is a picture already taken from `decoder`.
  Deinterlacer(StreamDecoder& decoder, std::optional<DecodedPicture> held, Deinterlace mode);
  Deinterlacer(const Deinterlacer&) = delete;
  Deinterlacer& operator=(const Deinterlacer&) = delete;
  ~Deinterlacer();

  std::optional<DecodedPicture> next();

 private:
  class Filter;

  StreamDecoder& decoder_;
  std::optional<DecodedPicture> held_;
  Deinterlace mode_;
  std::unique_ptr<Filter> filter_;
};

}  // namespace stereofuse
