// Keyword lines give the sizes and domains. Each other line is one entry of three numbers: first
// those of the curves, then those of the 3D table with red changing fastest. Iridas's dialect has
// one table, with DOMAIN_MIN and DOMAIN_MAX; Resolve's may have both, each with an INPUT_RANGE.

#include "calibration/lut/cube_format.hpp"

#include <fmt/format.h>

#include <set>

#include "calibration/lut/table_lines.hpp"

namespace stereofuse {
namespace {

/// Black and white of 10-bit video, as fractions of the whole range of codes.
constexpr Domain video_range{Rgb::grey(64.F / 1023), Rgb::grey(940.F / 1023)};

std::string title_in(std::string_view text) {
  const std::size_t open = text.find_first_not_of(" \t");
  if (open != std::string_view::npos && text[open] == '"') {
    text.remove_prefix(open + 1);
    text = text.substr(0, text.rfind('"'));
  }
  return plain_title(text);
}

class CubeParser {
 public:
  CubeParser(std::string_view text, const std::filesystem::path& name) : lines_(text, name) {}

  LutTables parse() {
    while (lines_.next()) {
      if (const std::string keyword = lines_.keyword(); keyword.empty()) {
        read_entry();
      } else {
        read_keyword(keyword);
      }
    }
    if (entries_needed() == 0) {
      lines_.fail("found the end of the file, expected LUT_3D_SIZE or LUT_1D_SIZE");
    }
    if (entries_.size() != entries_needed()) {
      fail_count(entries_.size());
    }
    settle_domains();
    fill_tables();
    return std::move(tables_);
  }

 private:
  [[nodiscard]] std::size_t entries_needed() const {
    return curve_size_ + static_cast<std::size_t>(cube_size_) * cube_size_ * cube_size_;
  }

  [[noreturn]] void fail_count(std::size_t found) const {
    const std::string curves = curve_size_ > 0 ? fmt::format("LUT_1D_SIZE {}", curve_size_) : "";
    const std::string cube = cube_size_ > 0 ? fmt::format("LUT_3D_SIZE {}", cube_size_) : "";
    lines_.fail(fmt::format("found {} entries, but {}{}{} needs {}", found, curves,
                            curves.empty() || cube.empty() ? "" : " with ", cube,
                            entries_needed()));
  }

  void read_entry() {
    if (entries_needed() == 0) {
      lines_.fail_at_word(0, "LUT_3D_SIZE or LUT_1D_SIZE before the entries");
    }
    if (entries_.size() == entries_needed()) {
      std::size_t found = entries_.size() + 1;
      for (TableLines ahead = lines_; ahead.next();) {
        found += ahead.keyword().empty() ? 1 : 0;
      }
      fail_count(found);
    }
    entries_.push_back(lines_.colour());
  }

  void read_keyword(const std::string& keyword) {
    if (keyword == "TITLE" || keyword == "BMD_TITLE") {
      tables_.title = title_in(lines_.rest());
      return;
    }
    if (!keywords_.insert(keyword).second) {
      lines_.fail(fmt::format("found {} a second time, expected it once", keyword));
    }
    if (keyword == "LUT_1D_SIZE") {
      curve_size_ = read_size(max_curve_size);
    } else if (keyword == "LUT_3D_SIZE") {
      cube_size_ = read_size(max_lut_size);
    } else if (keyword == "LUT_1D_INPUT_RANGE") {
      tables_.curves_domain = read_range();
    } else if (keyword == "LUT_3D_INPUT_RANGE") {
      tables_.cube_domain = read_range();
    } else if (keyword == "DOMAIN_MIN" || keyword == "DOMAIN_MAX") {
      (keyword == "DOMAIN_MIN" ? domain_.low : domain_.high) = lines_.colour(1);
      domain_line_ = lines_;
    } else if (keyword != "LUT_IN_VIDEO_RANGE" && keyword != "LUT_OUT_VIDEO_RANGE") {
      lines_.fail_at_word(0, "three numbers, a # comment or a keyword of the Cube format");
    }
  }

  [[nodiscard]] int read_size(int maximum) const {
    lines_.expect_numbers(1, 1);
    return lines_.whole_number(1, 2, maximum);
  }

  [[nodiscard]] Domain read_range() const {
    lines_.expect_numbers(2, 1);
    const Domain range{Rgb::grey(lines_.number(1)), Rgb::grey(lines_.number(2))};
    check_domain(range, lines_);
    return range;
  }

  static void check_domain(const Domain& domain, const TableLines& line) {
    for (int c = 0; c < 3; ++c) {
      if (domain.low[c] >= domain.high[c]) {
        line.fail(fmt::format("found inputs from {} to {}, expected the second to be higher",
                              domain.low[c], domain.high[c]));
      }
    }
  }

  void settle_domains() {
    Domain& first = curve_size_ > 0 ? tables_.curves_domain : tables_.cube_domain;
    if (domain_line_ && domain_ != Domain()) {
      check_domain(domain_, *domain_line_);
      if (first != Domain() && first != domain_) {
        domain_line_->fail(
            "found a domain that differs from the INPUT_RANGE, expected one of them");
      }
      first = domain_;
    }
    if (keywords_.contains("LUT_IN_VIDEO_RANGE")) {
      first = {video_range.normalise(first.low), video_range.normalise(first.high)};
      check_domain(first, lines_);
    }
  }

  void fill_tables() {
    if (keywords_.contains("LUT_OUT_VIDEO_RANGE")) {
      for (Rgb& entry : std::span(entries_).subspan(cube_size_ > 0 ? curve_size_ : 0)) {
        entry = video_range.normalise(entry);
      }
    }
    auto next = entries_.begin() + curve_size_;
    tables_.curves.assign(entries_.begin(), next);
    if (cube_size_ > 0) {
      tables_.cube = Lut3d::sampling(cube_size_, [&](Rgb) { return *next++; });
    }
  }

  TableLines lines_;
  std::set<std::string> keywords_;
  int curve_size_ = 0;
  int cube_size_ = 0;
  Domain domain_;
  std::optional<TableLines> domain_line_;  ///< The later of DOMAIN_MIN and DOMAIN_MAX.
  std::vector<Rgb> entries_;
  LutTables tables_;
};

}  // namespace

LutTables parse_cube(std::string_view text, const std::filesystem::path& name) {
  return CubeParser(text, name).parse();
}

std::string cube_text(const Lut3d& lut, std::string_view title) {
  const std::string plain = plain_title(title);
  std::string text = plain.empty() ? "" : fmt::format("TITLE \"{}\"\n", plain);
  text += fmt::format("LUT_3D_SIZE {}\n", lut.size());
  for (const Rgb& node : lut.red_fastest_nodes()) {
    text += fmt::format("{:.6f} {:.6f} {:.6f}\n", node.r, node.g, node.b);
  }
  return text;
}

}  // namespace stereofuse
