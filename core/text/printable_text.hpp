#pragma once

#include <string>
#include <string_view>

namespace stereofuse {

/// `bytes` as UTF-8 that shows what it holds. U+FFFD stands for each invalid byte, for control
/// characters other than tab and line feed, and for those that turn the direction of writing.
std::string printable_text(std::string_view bytes);

}  // namespace stereofuse
