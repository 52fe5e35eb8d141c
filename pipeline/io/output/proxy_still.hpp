#pragma once

#include <filesystem>

#include "core/files/pending_file.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

/// Whether `append_picture` can write a file of this name: PNG, JPEG or TIFF.
bool is_picture_name(const std::filesystem::path& name);

/// In 8 bits.
Frame srgb_frame(const Proxy& picture);

/// Stores R'G'B' in the format that the file's name asks for.
void append_picture(PendingFile& file, const Proxy& picture);

}  // namespace stereofuse
