// One line of input codes, then an entry of three whole codes a line, with blue changing fastest.
// Lustre's dialect states the size and the depth in a line "Mesh 4 12"; Flame's states neither.
// OpenColorIO always guesses the depth, and so makes a dark table four times too bright.

#include "calibration/lut/flame_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibration/lut/table_lines.hpp"

namespace stereofuse {
namespace {

/// A Mesh line would stop FFmpeg, so our own files state their depth in a comment.
constexpr std::string_view depth_comment = "# Output depth: 12 bits";
constexpr std::string_view title_comment = "# Title: ";
constexpr int max_code = (1 << 17) - 1;

struct Contents {
  std::vector<Rgb> inputs;
  std::vector<Rgb> entries;
  int size = 0;  ///< 0 unless it is stated, as is `white`.
  float white = 0;
};

/// White at the least usual depth that holds `codes`, which may overshoot it up to twice.
float likely_white(std::span<const Rgb> codes) {
  const float highest = std::ranges::max(codes, {}, &Rgb::max).max();
  for (const float white : {255.F, 1023.F, 4095.F}) {
    if (highest <= 2 * white + 1) {
      return white;
    }
  }
  return 65535;
}

float code_at(const TableLines& lines, std::size_t word) {
  return static_cast<float>(lines.whole_number(word, -max_code, max_code));
}

void read_keyword(const TableLines& lines, const std::string& keyword, Contents& contents) {
  if (keyword == "MESH") {
    lines.expect_numbers(2, 1);
    contents.size = (1 << lines.whole_number(1, 0, 7)) + 1;
    contents.white = static_cast<float>((1 << lines.whole_number(2, 8, 16)) - 1);
  } else if (keyword != "LUT8" && keyword != "GAMMA" && !keyword.starts_with('<')) {
    lines.fail_at_word(0, "whole numbers, a # comment or a keyword of the 3DL format");
  }
}

void read_numbers(const TableLines& lines, Contents& contents) {
  const std::size_t count = lines.words().size();
  if (count != 3 && count > 1 && contents.inputs.empty() && contents.entries.empty()) {
    for (std::size_t word = 0; word < count; ++word) {
      contents.inputs.push_back(Rgb::grey(code_at(lines, word)));
    }
    return;
  }
  lines.expect_numbers(3);
  if (contents.entries.size() == std::size_t{max_lut_size} * max_lut_size * max_lut_size) {
    lines.fail(fmt::format("found more entries than the limit of {} points allows", max_lut_size));
  }
  contents.entries.push_back({code_at(lines, 0), code_at(lines, 1), code_at(lines, 2)});
}

int checked_size(const Contents& contents, const TableLines& lines) {
  const auto cubed = [](std::size_t size) { return size * size * size; };
  const std::size_t found = contents.entries.size();
  std::size_t size = std::max<std::size_t>(2, std::lround(std::cbrt(found)));
  if (contents.size > 0) {
    size = contents.size;
  } else if (found != cubed(size) && !contents.inputs.empty()) {
    // The input line usually has a code for each point, unless it is a shaper.
    size = std::min<std::size_t>(contents.inputs.size(), max_lut_size);
  }
  if (found != cubed(size)) {
    lines.fail(fmt::format("found {} entries, but a table of {} points needs {}", found, size,
                           cubed(size)));
  }
  return static_cast<int>(size);
}

/// Nothing where the input codes are evenly spaced but for their rounding.
std::vector<Rgb> shaper_of(std::vector<Rgb> inputs) {
  if (inputs.empty()) {
    return {};
  }
  const float white = likely_white(inputs);
  const float step = white / static_cast<float>(inputs.size() - 1);
  bool is_even = true;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    is_even = is_even && std::abs(inputs[i].r - step * static_cast<float>(i)) < 2;
    inputs[i] = inputs[i] / white;
  }
  return is_even ? std::vector<Rgb>() : inputs;
}

/// The position in one order of the entry at `index` in the other.
std::size_t red_and_blue_swapped(std::size_t index, std::size_t size) {
  return (index % size * size + index / size % size) * size + index / size / size;
}

}  // namespace

LutTables parse_3dl(std::string_view text, const std::filesystem::path& name) {
  Contents contents{.white = text.starts_with(depth_comment) ? float{max_3dl_code} : 0};
  TableLines lines(text, name);
  while (lines.next()) {
    if (const std::string keyword = lines.keyword(); !keyword.empty()) {
      read_keyword(lines, keyword, contents);
    } else if (lines.words().front() != "3DMESH" && lines.words().front() != "3dmesh") {
      read_numbers(lines, contents);
    }
  }
  const int size = checked_size(contents, lines);
  const float white = contents.white > 0 ? contents.white : likely_white(contents.entries);
  LutTables tables{.curves = shaper_of(contents.inputs)};
  std::size_t index = 0;
  tables.cube = Lut3d::sampling(size, [&](Rgb) {
    return contents.entries[red_and_blue_swapped(index++, size)] / Rgb::grey(white);
  });
  if (const std::size_t at = text.find(title_comment); at != std::string_view::npos) {
    const std::string_view title = text.substr(at + title_comment.size());
    tables.title = plain_title(title.substr(0, title.find('\n')));
  }
  return tables;
}

std::string text_of_3dl(const Lut3d& lut, std::string_view title) {
  std::string text = fmt::format("{}\n{}{}\n", depth_comment, title_comment, plain_title(title));
  const int size = lut.size();
  for (int i = 0; i < size; ++i) {
    text += fmt::format("{}{}", std::min(1023L, std::lround(1024.0 * i / (size - 1))),
                        i + 1 < size ? ' ' : '\n');
  }
  const std::span<const Rgb> nodes = lut.red_fastest_nodes();
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Rgb codes = clamp_unit(nodes[red_and_blue_swapped(index, size)]) * max_3dl_code;
    text +=
        fmt::format("{} {} {}\n", std::lround(codes.r), std::lround(codes.g), std::lround(codes.b));
  }
  return text;
}

}  // namespace stereofuse
