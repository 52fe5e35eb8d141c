#include "pipeline/report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>
#include <utility>

#include "pipeline/io/output/output_files.hpp"

namespace stereofuse::report {

std::string number_text(std::optional<double> value) {
  // Adding zero takes the sign from a value that rounds to nothing.
  return value ? fmt::format("{:.2f}", std::round(*value * 100) / 100 + 0.0) : "–";
}

std::string view_title(int view, int view_count) {
  const std::string label = view_label(view, view_count);
  return view_count == 2 ? label + " eye" : "view " + label;
}

std::vector<std::string> view_titles(int view_count) {
  std::vector<std::string> titles(view_count);
  for (int view = 0; view < view_count; ++view) {
    titles[view] = view_title(view, view_count);
  }
  return titles;
}

std::string capitalised(std::string text) {
  if (!text.empty()) {
    text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  }
  return text;
}

std::string title_of(DefectKind kind) {
  // In the order of `DefectKind`.
  constexpr std::array<const char*, defect_kinds.size()> titles{
      "Colour difference", "Vertical disparity", "Sharpness gap", "Offset in time",
      "Order of the eyes", "Separation",         "Flicker",       "Near parallax",
      "Far parallax",      "Window violation",   "Worst region",  "Overlap"};
  return titles[static_cast<std::size_t>(kind)];
}

Tone tone_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::fine:
      return Tone::good;
    case Verdict::warning:
      return Tone::warning;
    case Verdict::defect:
      return Tone::bad;
    case Verdict::unknown:
      return Tone::unknown;
    case Verdict::not_applicable:
      break;
  }
  return Tone::plain;
}

Tone residual_tone(const KindVerdict& found) {
  const bool is_slight = found.mean <= found.limit && found.worst < 1.5 * found.limit;
  return found.verdict == Verdict::defect && is_slight ? Tone::warning : tone_of(found.verdict);
}

std::string limit_note(const KindVerdict& found) {
  if (found.verdict == Verdict::unknown) {
    return "not judged";
  }
  const bool is_brief = found.verdict == Verdict::defect && found.mean <= found.limit;
  return fmt::format("{}limit {}", is_brief ? number_text(found.worst) + " at worst, " : "",
                     found.limit);
}

std::optional<double> before_of(const std::optional<BeforeAndAfter>& sizes) {
  return sizes ? std::optional(sizes->before) : std::nullopt;
}

std::optional<double> after_of(const std::optional<BeforeAndAfter>& sizes) {
  return sizes ? std::optional(sizes->after) : std::nullopt;
}

Figure change_figure(std::string label, const std::optional<BeforeAndAfter>& sizes,
                     std::string unit, std::string note, Tone tone) {
  if (!sizes) {
    return {std::move(label), "", "unknown", "", "too little to go by", Tone::unknown};
  }
  return {std::move(label),          number_text(sizes->before),
          number_text(sizes->after), std::move(unit),
          std::move(note),           tone};
}

void describe_views(std::span<const View> views, std::span<const std::string> roles,
                    Report& report) {
  Table table{"Sources", {"Role", "Name", "Pixels", "Bits", "Frames a second", "Timecode"}};
  for (std::size_t i = 0; i < views.size(); ++i) {
    const ViewInfo& info = views[i].info;
    report.sources.push_back(std::filesystem::path(views[i].name).filename().string());
    table.rows.push_back(
        {roles[i], views[i].name, fmt::format("{}×{}", info.size.width, info.size.height),
         fmt::format("{}{}", info.format.depth, info.format.is_hdr() ? ", HDR" : ""),
         info.is_still ? "still" : fmt::format("{:.5g}", info.frame_rate.value()),
         info.timecode.value_or("–")});
  }
  const std::set<std::string> distinct(report.sources.begin(), report.sources.end());
  if (distinct.size() < views.size() || distinct.contains("")) {
    std::ranges::transform(views, report.sources.begin(), &View::name);
  }
  report.tables.push_back(std::move(table));
}

}  // namespace stereofuse::report
