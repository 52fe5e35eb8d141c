#pragma once

#include <memory>

#include "core/files/pending_file.hpp"
#include "video/output/picture_sink.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse {

/// Writes uncompressed YUV4MPEG2 to a file, straight from the frames' planes.
std::unique_ptr<PictureSink> open_y4m_writer(const PendingFile& file, const PictureSpec& picture);

/// Likewise, to standard output.
std::unique_ptr<PictureSink> open_y4m_pipe(const PictureSpec& picture);

}  // namespace stereofuse
