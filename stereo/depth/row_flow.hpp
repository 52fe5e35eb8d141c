#pragma once

#include <optional>
#include "fusion/flow/correspondence.hpp"

namespace stereofuse {

/// Pairs two views' points by semi-global matching, for a comparison of their colours. The search
/// runs at about `area` pixels, or else at the pictures' own size.
FlowFinder flow_along_rows(std::optional<int> area);

}  // namespace stereofuse
