#pragma once

#include <string_view>

/// Defined by the build, from the files that pipeline/CMakeLists.txt names.
namespace stereofuse::embedded {

extern const std::string_view page_css;

}  // namespace stereofuse::embedded
