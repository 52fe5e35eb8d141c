#pragma once

#include <cstddef>
#include <span>

namespace stereofuse {

/// Asks the system to back a buffer with huge pages, if it is as large as a photograph's. Faulting
/// one in by small pages can take a fifth of the time that developing it does. Call it before the
/// first write.
void prefer_huge_pages(std::span<std::byte> buffer);

}  // namespace stereofuse
