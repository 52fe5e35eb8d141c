#pragma once

#include <string>
#include <string_view>

namespace stereofuse::cli {

std::string_view program_version();
/// What --version prints: that, the libraries' versions and the licence.
std::string version_text();

}  // namespace stereofuse::cli
