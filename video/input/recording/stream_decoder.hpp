#pragma once

#include <functional>
#include <optional>

#include "video/input/decoding/decoder.hpp"
#include "video/input/recording/demuxer.hpp"
#include "video/input/track.hpp"

namespace stereofuse {

struct DecodedPicture {
  ffmpeg::FrameHandle picture;
  double time = 0;  ///< Seconds on the file's clock.
};

/// Decodes one video stream, gives every picture a time, and goes on through damage.
class StreamDecoder {
 public:
  /// `on_damage` is told the time of each picture that is damaged or lost.
  StreamDecoder(Demuxer demuxer, Rational frame_rate, const ReadOptions& options,
                std::optional<unsigned> view, std::function<void(double)> on_damage);

  [[nodiscard]] const Demuxer& demuxer() const { return demuxer_; }
  [[nodiscard]] double frame_duration() const { return frame_duration_; }
  [[nodiscard]] std::vector<CodedView> views() const { return decodable_views(*decoder_); }
  /// Whether the first packets hold a second eye.
  [[nodiscard]] bool has_second_layer() const { return has_second_layer_; }
  /// The latest picture's pixel aspect as the codec states it, whatever the container says.
  [[nodiscard]] std::optional<Rational> coded_aspect() const { return coded_aspect_; }
  /// Once the stream has ended: where it did, if that is well short of its stated length.
  [[nodiscard]] std::optional<double> cut_off_time() const;

  /// Goes on from a key frame near `time`; containers without an index may land after it.
  /// False where the container cannot seek.
  bool seek(double time);
  std::optional<DecodedPicture> next();

 private:
  void feed();
  void note_packet();
  void note_damage(std::optional<double> time);
  double time_of(const AVFrame& picture);
  void inherit_container_tags(AVFrame& picture);

  Demuxer demuxer_;
  ffmpeg::CodecHandle decoder_;
  ffmpeg::PacketHandle packet_ = ffmpeg::new_packet();
  double frame_duration_;
  std::function<void()> check_stop_;
  std::function<void(double)> on_damage_;

  std::optional<Rational> coded_aspect_;
  std::optional<double> packet_time_;
  double packets_end_ = 0;
  /// Of the first key frame. What is shown before it lacks its references, and is not damage.
  std::optional<double> key_time_;
  std::optional<double> last_time_;
  /// For how many more pictures a gap in time means frames lost, rather than a variable rate.
  int suspicion_ = 0;
  int packets_read_ = 0;
  bool skip_to_key_ = false;
  bool draining_ = false;
  bool has_second_layer_ = false;
};

}  // namespace stereofuse
