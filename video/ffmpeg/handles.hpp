#pragma once

#include <memory>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

namespace stereofuse::ffmpeg {

/// Adapts FFmpeg's `void free(T**)` functions to `std::unique_ptr`.
template <auto release>
struct Releaser {
  template <typename Object>
  void operator()(Object* object) const {
    release(&object);
  }
};

template <typename Object, auto release>
using Handle = std::unique_ptr<Object, Releaser<release>>;

using CodecHandle = Handle<AVCodecContext, avcodec_free_context>;
using FrameHandle = Handle<AVFrame, av_frame_free>;

using PacketHandle = Handle<AVPacket, av_packet_free>;

/// Passes on the result of one of FFmpeg's allocators, which return null for want of memory.
template <typename Object>
Object* allocated(Object* object) {
  if (object == nullptr) {
    throw std::bad_alloc();
  }
  return object;
}

inline CodecHandle new_codec_context(const AVCodec* codec) {
  return CodecHandle(allocated(avcodec_alloc_context3(codec)));
}
inline FrameHandle new_frame() {
  return FrameHandle(allocated(av_frame_alloc()));
}
inline PacketHandle new_packet() {
  return PacketHandle(allocated(av_packet_alloc()));
}

/// Named options for one of FFmpeg's `open` functions, which leave behind those they did not take.
class Dictionary {
 public:
  Dictionary() = default;
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary() { av_dict_free(&entries_); }

  void set(const char* key, const char* value) { av_dict_set(&entries_, key, value, 0); }
  AVDictionary** address() { return &entries_; }

 private:
  AVDictionary* entries_ = nullptr;
};

}  // namespace stereofuse::ffmpeg
