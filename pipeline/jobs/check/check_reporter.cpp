#include "pipeline/jobs/check/check_reporter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <map>
#include <utility>

#include "core/text/time_stamp.hpp"
#include "pipeline/report/view_panels.hpp"
#include "pipeline/report/wording.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/defects/defect_tracker.hpp"

namespace stereofuse::report {
namespace {

using enum DefectKind;

/// As the summary names it, for a sentence.
std::string name_of(DefectKind kind) {
  std::string name(traits_of(kind).name);
  std::ranges::replace(name, '_', ' ');
  return name;
}

std::string distinction_of(DefectKind kind) {
  return "worst: " + name_of(kind);
}

bool is_wrong(const KindVerdict& check) {
  return check.verdict == Verdict::defect || check.verdict == Verdict::warning;
}

std::vector<Defect> stretches_of(DefectKind kind, const CheckResult& result) {
  std::vector<Defect> stretches;
  for (const std::vector<Defect>* list : {&result.defects, &result.warnings}) {
    std::ranges::copy_if(*list, std::back_inserter(stretches),
                         [&](const Defect& defect) { return defect.kind == kind; });
  }
  return stretches;
}

Figure figure_of(const KindVerdict& check, bool is_video) {
  Figure figure{.label = title_of(check.kind), .tone = tone_of(check.verdict)};
  if (check.verdict == Verdict::unknown) {
    figure.value = "unknown";
    figure.note = "too little to go by";
  } else if (check.kind == swapped) {
    figure.value = is_wrong(check) ? "swapped" : "correct";
    figure.note = "by what near things hide";
  } else {
    // A mean would hide a short fault.
    const bool shows_worst = is_video && (is_wrong(check) || check.kind == flicker);
    const char* word = check.verdict == Verdict::defect ? "defect" : "warning";
    figure.value = number_text(shows_worst ? check.worst : check.mean);
    figure.unit = fmt::format("{}{}", check.unit(), shows_worst ? " at worst" : "");
    figure.note = fmt::format("{}, {} {:.3g}", is_wrong(check) ? word : "fine",
                              check.kind == mono ? "mono below" : "limit", check.limit);
  }
  return figure;
}

Finding finding_of(const KindVerdict& check, std::span<const Defect> stretches, double seconds) {
  const Defect worst = std::ranges::max(
      stretches, {}, [](const Defect& defect) { return badness_of(defect.kind, defect.size); });
  const std::string when = seconds > 0 ? ", " + extent_text(stretches, seconds) : "";
  return {tone_of(check.verdict), capitalised(name_of(check.kind)) + when,
          fmt::format("{}{}.", stretches.size() > 1 ? "in the worst, " : "", worst.description),
          worst.remedy};
}

Table stretches_table(const CheckResult& result) {
  Table table{"Every stretch", {"Kind", "From", "To", "Mean", "Worst", "Unit"}};
  for (const std::vector<Defect>* list : {&result.defects, &result.warnings}) {
    for (const Defect& defect : *list) {
      table.rows.push_back({name_of(defect.kind), time_stamp(defect.start_seconds),
                            time_stamp(defect.end_seconds), number_text(defect.size),
                            number_text(defect.worst), defect.unit()});
    }
  }
  return table;
}

void judge(const CheckResult& result, Report& report) {
  std::map<Tone, std::vector<std::string>> names;
  for (const KindVerdict& check : result.verdicts) {
    std::string title = title_of(check.kind);
    title[0] = static_cast<char>(std::tolower(title[0]));
    names[tone_of(check.verdict)].push_back(check.verdict == Verdict::defect ? name_of(check.kind)
                                                                             : title);
  }
  const auto sentence = [&](const char* opening, Tone tone) {
    return names.contains(tone) ? fmt::format("{} {}. ", opening, listed(names[tone])) : "";
  };
  report.explanation =
      sentence("Warnings:", Tone::warning) + sentence("Too little to go by:", Tone::unknown);
  report.tone = names.begin()->first;
  if (report.tone == Tone::bad) {
    const std::vector<std::string>& defects = names[Tone::bad];
    report.verdict = fmt::format("{}: {}", counted(std::ssize(defects), "defect"), listed(defects));
  } else if (!names.contains(Tone::good)) {
    report.verdict = "Too little could be measured for a verdict";
  } else if (report.tone == Tone::warning) {
    report.verdict = "No defect found, but see the warnings";
  } else {
    report.verdict =
        report.tone == Tone::good ? "No defect found" : "No defect found in what could be measured";
  }
}

}  // namespace

CheckReporter::CheckReporter(const Rig& rig, double frame_rate)
    : rig_(rig),
      shots_(frame_rate, {"Colour", rig.has_camera_models() ? "Vertical, °" : "Vertical, %",
                          "Blur, pixels", rig.has_camera_models() ? "Near, °" : "Near, %",
                          rig.has_camera_models() ? "Far, °" : "Far, %"}),
      gallery_(frame_rate) {}

void CheckReporter::deliver(const FrameState& frame) {
  const auto& figures = frame.evidence.get<FrameFigures>();
  shots_.add(frame.role, {figures.colour, figures.vertical, figures.sharpness,
                          figures.near_parallax, figures.far_parallax});
  std::vector<Gallery::Claim> claims;
  for (std::size_t i = 0; i < defect_kinds.size(); ++i) {
    const DefectKind kind = defect_kinds[i].kind;
    const std::optional<double>& value = figures.*defect_kinds[i].figure;
    if (value || (kind != offset && (frame.role.is_analysed || frame.role.is_blank))) {
      lines_[i].add(figures.seconds, value);
    }
    // An offset is measured over seconds, and no one frame shows it.
    if (value && kind != offset) {
      claims.push_back({distinction_of(kind), badness_of(kind, *value)});
    }
  }
  const ColourEvidence& evidence = frame.evidence.get<ColourEvidence>();
  gallery_.add(frame.role, figures.colour.has_value(), claims, [&] {
    return capture_views(rig_, frame.frames,
                         evidence.fine.empty() ? evidence.coarse : evidence.fine);
  });
}

Report CheckReporter::report(std::span<const View> views, const CheckResult& result,
                             const JobControl& control) {
  Report report{.job = "check"};
  shots_.describe(report);
  judge(result, report);
  std::vector<KindVerdict> checks = result.verdicts;
  std::erase_if(checks,
                [](const KindVerdict& check) { return check.verdict == Verdict::not_applicable; });
  std::ranges::stable_sort(checks, {},
                           [](const KindVerdict& check) { return tone_of(check.verdict); });
  for (const KindVerdict& check : checks) {
    const std::vector<Defect> stretches = stretches_of(check.kind, result);
    report.figures.push_back(figure_of(check, shots_.is_video()));
    if (!stretches.empty()) {
      report.findings.push_back(finding_of(check, stretches, report.seconds));
    } else if (check.kind != colour) {
      gallery_.forget(distinction_of(check.kind));
    }
    const bool is_worth_a_plot =
        is_wrong(check) || (check.kind != swapped && check.kind != mono && check.kind != overlap);
    if (shots_.is_video() && is_worth_a_plot) {
      const bool has_two_limits = check.kind == sharpness || check.kind == offset;
      report.plots.push_back(
          {title_of(check.kind),
           check.unit(),
           {{name_of(check.kind), lines_[static_cast<std::size_t>(check.kind)].points()}},
           has_two_limits ? std::vector{-check.limit, check.limit} : std::vector{check.limit},
           spans_of(stretches, report.seconds),
           check.verdict == Verdict::warning ? Tone::warning : Tone::bad});
    }
  }
  std::ranges::stable_sort(report.figures, {}, &Figure::tone);
  gallery_.paint(report, control);
  if (result.defects.size() + result.warnings.size() > report.findings.size()) {
    report.tables.push_back(stretches_table(result));
  }
  describe_views(views, view_titles(static_cast<int>(views.size())), report);
  return report;
}

}  // namespace stereofuse::report
