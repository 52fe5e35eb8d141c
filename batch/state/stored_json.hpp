#pragma once

#include <string_view>

#include "core/fields/json_fields.hpp"

namespace stereofuse {

constexpr std::size_t max_state_bytes = 256 << 20;
constexpr int max_state_values = 8'000'000;

/// Discarded where `text` is no JSON, or is deeper or has more values than any state of a batch.
Json parse_stored_json(std::string_view text);

}  // namespace stereofuse
