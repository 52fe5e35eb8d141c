#include "video/ffmpeg/joined_ranges.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <vector>

#include "core/files/file_descriptor.hpp"

namespace stereofuse::ffmpeg {
namespace {

struct RangeReader {
  std::vector<FileRange> ranges;
  std::vector<std::int64_t> ends;  ///< Of each range, among the joined bytes.
  std::int64_t position = 0;
  std::optional<FileDescriptor> file;
  std::size_t open_range = 0;

  static int read(void* opaque, std::uint8_t* buffer, int room) {
    auto& self = *static_cast<RangeReader*>(opaque);
    const std::size_t r = std::ranges::upper_bound(self.ends, self.position) - self.ends.begin();
    if (r == self.ranges.size()) {
      return AVERROR_EOF;
    }
    if (!self.file || self.open_range != r) {
      self.file.emplace(open(self.ranges[r].file.c_str(), O_RDONLY | O_CLOEXEC));
      self.open_range = r;
    }
    const std::int64_t left = self.ends[r] - self.position;
    const ssize_t count = pread(self.file->number(), buffer, std::min<std::int64_t>(room, left),
                                self.ranges[r].end - left);
    if (count <= 0) {
      return count == 0 ? AVERROR_EOF : AVERROR(errno);
    }
    self.position += count;
    return static_cast<int>(count);
  }

  static std::int64_t seek(void* opaque, std::int64_t offset, int whence) {
    auto& self = *static_cast<RangeReader*>(opaque);
    if (whence == AVSEEK_SIZE) {
      return self.ends.back();
    }
    return whence == SEEK_SET && offset >= 0 ? self.position = offset : AVERROR(EINVAL);
  }
};

}  // namespace

void close_joined_ranges(AVIOContext** bytes) {
  delete static_cast<RangeReader*>((*bytes)->opaque);
  av_free((*bytes)->buffer);
  avio_context_free(bytes);
}

JoinedRanges join_ranges(std::span<const FileRange> ranges) {
  constexpr int buffer_bytes = 1 << 15;
  auto reader = std::make_unique<RangeReader>();
  reader->ranges.assign(ranges.begin(), ranges.end());
  for (std::int64_t total = 0; const FileRange& range : ranges) {
    reader->ends.push_back(total += range.end - range.begin);
  }
  auto* buffer = static_cast<std::uint8_t*>(allocated(av_malloc(buffer_bytes)));
  return JoinedRanges(allocated(avio_alloc_context(buffer, buffer_bytes, 0, reader.release(),
                                                   RangeReader::read, nullptr, RangeReader::seek)));
}

bool has_passed_seam(const AVFormatContext& input, std::int64_t from) {
  if ((input.flags & AVFMT_FLAG_CUSTOM_IO) == 0) {
    return false;
  }
  const std::vector<std::int64_t>& ends = static_cast<const RangeReader*>(input.pb->opaque)->ends;
  const auto seam = std::ranges::upper_bound(ends, from);
  return seam < ends.end() - 1 && *seam <= avio_tell(input.pb);
}

}  // namespace stereofuse::ffmpeg
