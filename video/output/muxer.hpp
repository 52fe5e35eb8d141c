#pragma once

#include <filesystem>
#include <memory>

#include "core/files/pending_file.hpp"
#include "video/ffmpeg/handles.hpp"
#include "video/output/formats.hpp"
#include "video/side_tracks.hpp"

namespace stereofuse::ffmpeg {

/// Interleaves packets into a container: add the streams, `start`, `write`, `finish`.
class Muxer {
 public:
  Muxer(const PendingFile& file, FileType container);

  [[nodiscard]] FileType container() const { return container_; }
  /// The file as errors name it.
  [[nodiscard]] const std::filesystem::path& name() const { return name_; }

  AVStream& add_stream(const AVCodecContext& encoder);
  AVStream& add_stream(const AVCodecParameters& codec, AVRational time_base);
  AVStream& add_copy_of(const AVStream& source);
  void set_tag(const char* key, const std::string& value);

  /// At any time before `finish`.
  void add_chapter(const ChapterMark& mark);

  /// `index_first` lets an MP4 play while it is still being downloaded.
  void start(bool index_first);
  /// Takes the packet's data. Its times are in units of `time_base`.
  void write(AVPacket& packet, AVRational time_base, const AVStream& stream);
  void finish();

 private:
  struct Closer {
    void operator()(AVFormatContext* context) const;
  };

  std::filesystem::path name_;
  FileType container_;
  std::unique_ptr<AVFormatContext, Closer> context_;
};

}  // namespace stereofuse::ffmpeg
