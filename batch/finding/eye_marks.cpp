#include "batch/finding/eye_marks.hpp"

#include <array>

#include "core/text/name_order.hpp"

namespace stereofuse {
namespace {

enum class Letter { separator, digit, upper, lower };

Letter class_at(std::string_view name, std::size_t place) {
  const auto letter = static_cast<unsigned char>(place < name.size() ? name[place] : ' ');
  if (letter >= '0' && letter <= '9') {
    return Letter::digit;
  }
  if (letter >= 'A' && letter <= 'Z') {
    return Letter::upper;
  }
  return (letter >= 'a' && letter <= 'z') || letter >= 0x80 ? Letter::lower : Letter::separator;
}

std::size_t end_of_word(std::string_view name, std::size_t start) {
  Letter kind = class_at(name, start);
  std::size_t end = start + 1;
  if (kind == Letter::upper && class_at(name, end) == Letter::lower) {
    kind = Letter::lower;
  }
  while (kind != Letter::separator && class_at(name, end) == kind) {
    ++end;
  }
  return end;
}

EyeMark mark_at(std::string_view name, std::size_t start, std::size_t end, int eye) {
  std::string before(name.substr(0, start));
  std::string after(name.substr(end));
  const std::string masked = lower_case(before + '\n' + after);
  if (before.ends_with('(') && after.starts_with(')')) {
    before.pop_back();
    after.erase(0, 1);
  }
  const bool gap_before = class_at(before, before.size() - 1) == Letter::separator;
  if (gap_before && class_at(after, 0) == Letter::separator) {
    if (before.empty()) {
      after.erase(0, 1);
    } else {
      before.pop_back();
    }
  }
  return {eye, masked, before + after};
}

}  // namespace

std::vector<EyeMark> eye_marks(std::string_view name) {
  std::array<std::vector<EyeMark>, 3> by_rank;
  for (std::size_t start = 0, end = 0; start < name.size(); start = end) {
    end = end_of_word(name, start);
    const std::string word = lower_case(std::string(name.substr(start, end - start)));
    if (word == "l" || word == "r" || word == "left" || word == "right") {
      const bool stands_alone = class_at(name, start - 1) == Letter::separator &&
                                class_at(name, end) == Letter::separator;
      const std::size_t rank = word.size() > 1 ? 1 : stands_alone ? 0 : 2;
      by_rank[rank].push_back(mark_at(name, start, end, word[0] == 'l' ? 0 : 1));
    }
  }
  for (std::vector<EyeMark>& marks : by_rank) {
    if (!marks.empty()) {
      return std::move(marks);
    }
  }
  return {};
}

}  // namespace stereofuse
