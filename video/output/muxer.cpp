#include "video/output/muxer.hpp"

#include <cmath>
#include <string>

#include "video/ffmpeg/errors.hpp"

namespace stereofuse::ffmpeg {

void Muxer::Closer::operator()(AVFormatContext* context) const {
  avio_closep(&context->pb);
  avformat_free_context(context);
}

Muxer::Muxer(const PendingFile& file, FileType container)
    : name_(file.target()), container_(container) {
  silence_log();
  const char* format = container == FileType::matroska ? "matroska"
                       : container == FileType::mp4    ? "mp4"
                                                       : "mov";
  const std::string url = "file:" + file.path().string();
  AVFormatContext* context = nullptr;
  check(avformat_alloc_output_context2(&context, nullptr, format, url.c_str()), name_, "write");
  context_.reset(context);
  // MP4's st3d box is Google's and not ISO's, so FFmpeg writes it only on request.
  context_->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;
  // Once the audio has ended, pictures would wait for it for ten seconds, in memory.
  context_->max_interleave_delta = AV_TIME_BASE;
  check(avio_open(&context_->pb, url.c_str(), AVIO_FLAG_WRITE), name_, "write");
}

AVStream& Muxer::add_stream(const AVCodecContext& encoder) {
  AVStream& stream = *allocated(avformat_new_stream(context_.get(), nullptr));
  check(avcodec_parameters_from_context(stream.codecpar, &encoder), name_, "add a stream");
  stream.time_base = encoder.time_base;
  return stream;
}

AVStream& Muxer::add_stream(const AVCodecParameters& codec, AVRational time_base) {
  AVStream& stream = *allocated(avformat_new_stream(context_.get(), nullptr));
  check(avcodec_parameters_copy(stream.codecpar, &codec), name_, "add a stream");
  stream.time_base = time_base;
  return stream;
}

AVStream& Muxer::add_copy_of(const AVStream& source) {
  AVStream& stream = add_stream(*source.codecpar, source.time_base);
  stream.codecpar->codec_tag = 0;  // Each container has its own.
  return stream;
}

void Muxer::set_tag(const char* key, const std::string& value) {
  av_dict_set(&context_->metadata, key, value.c_str(), 0);
}

void Muxer::add_chapter(const ChapterMark& mark) {
  auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
  chapter->id = context_->nb_chapters + 1;
  chapter->time_base = {1, 1000};
  chapter->start = std::llround(mark.start * 1000);
  chapter->end = std::llround(mark.end * 1000);
  // MP4 leaves out a chapter without a title.
  const std::string title =
      mark.title.empty() ? "Chapter " + std::to_string(chapter->id) : mark.title;
  av_dict_set(&chapter->metadata, "title", title.c_str(), 0);
  auto count = static_cast<int>(context_->nb_chapters);
  av_dynarray_add(static_cast<void*>(&context_->chapters), &count, chapter);
  context_->nb_chapters = count;
}

void Muxer::start(bool index_first) {
  Dictionary options;
  if (container_ == FileType::mp4 && index_first) {
    options.set("movflags", "+faststart+write_colr");
  } else if (container_ != FileType::matroska) {
    options.set("movflags", "+write_colr");
  }
  check(avformat_write_header(context_.get(), options.address()), name_, "write");
}

void Muxer::write(AVPacket& packet, AVRational time_base, const AVStream& stream) {
  av_packet_rescale_ts(&packet, time_base, stream.time_base);
  // MP4 hides what lies before the start with an edit list. Matroska would delay all the streams.
  if (container_ == FileType::matroska && packet.pts < 0) {
    av_packet_unref(&packet);
    return;
  }
  packet.stream_index = stream.index;
  packet.pos = -1;
  check(av_interleaved_write_frame(context_.get(), &packet), name_, "write");
}

void Muxer::finish() {
  check(av_write_trailer(context_.get()), name_, "write");
  check(avio_closep(&context_->pb), name_, "write");
}

}  // namespace stereofuse::ffmpeg
