#pragma once

#include <cstddef>

namespace stereofuse {

/// Asks the system to back a buffer with huge pages, if it is as large as a photograph's. Faulting
/// one in by small pages can take a fifth of the time that developing it does. Call it before the
/// first write.
void prefer_huge_pages(void* buffer, std::size_t bytes);

}  // namespace stereofuse
