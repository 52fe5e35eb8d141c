#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/before_and_after.hpp"
#include "core/text/phrases.hpp"
#include "pipeline/io/input/view.hpp"
#include "pipeline/report/report.hpp"
#include "stereo/defects/defect.hpp"

// Phrases and parts that the reports of several jobs share.

namespace stereofuse::report {

/// With two decimals, or a dash.
std::string number_text(std::optional<double> value);

/// "left eye" and "right eye" for a pair, else "view 2".
std::string view_title(int view, int view_count);
std::vector<std::string> view_titles(int view_count);
std::string capitalised(std::string text);

std::string title_of(DefectKind kind);
Tone tone_of(Verdict verdict);
/// For what a job leaves of a fault: a warning where it passes its limit only briefly and by
/// little.
Tone residual_tone(const KindVerdict& found);
/// For beside a mean: the limit, and the worst reading where only that explains a defect.
std::string limit_note(const KindVerdict& found);

std::optional<double> before_of(const std::optional<BeforeAndAfter>& sizes);
std::optional<double> after_of(const std::optional<BeforeAndAfter>& sizes);

/// Says "unknown" where nothing was measured.
Figure change_figure(std::string label, const std::optional<BeforeAndAfter>& sizes,
                     std::string unit, std::string note, Tone tone);

/// Names the views in `report`, without folders if that tells them apart, and adds a table of what
/// they are. `roles` has a word for each.
void describe_views(std::span<const View> views, std::span<const std::string> roles,
                    Report& report);

}  // namespace stereofuse::report
