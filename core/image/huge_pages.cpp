#include "core/image/huge_pages.hpp"

#include <sys/mman.h>

#include <memory>

namespace stereofuse {

void prefer_huge_pages(std::span<std::byte> buffer) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  // Smaller buffers are mostly reused, and so fault only once.
  constexpr std::size_t smallest = 16 * huge_page;
  void* start = buffer.data();
  std::size_t bytes = buffer.size();
  if (bytes >= smallest && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    // It is only advice: a system that refuses it uses small pages.
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
}

}  // namespace stereofuse
