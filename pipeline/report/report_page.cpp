#include "pipeline/report/report_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <kainjow/mustache.hpp>
#include <stdexcept>

#include "core/fields/json_fields.hpp"
#include "core/statistics.hpp"
#include "core/text/shell_words.hpp"
#include "pipeline/report/embedded_files.hpp"
#include "pipeline/report/heat_map.hpp"
#include "pipeline/report/html.hpp"
#include "pipeline/report/wording.hpp"
#include "video/ffmpeg/base64.hpp"

namespace stereofuse::report {
namespace {

using Fields = kainjow::mustache::data;

constexpr std::size_t max_rows = 1500;

std::string css_colour(Rgb colour) {
  const Rgb codes = clamp_unit(colour) * 255;
  return fmt::format("#{:02x}{:02x}{:02x}", std::lround(codes.r), std::lround(codes.g),
                     std::lround(codes.b));
}

std::string heat_scale() {
  constexpr int steps = 8;
  std::string stops = css_colour(heat_colour(0));
  for (int step = 1; step <= steps; ++step) {
    stops += ',' + css_colour(heat_colour(hottest_difference * step / steps));
  }
  return stops;
}

double short_number(double value) {
  return std::round(value * 1000) / 1000;
}

template <typename Range, typename Function>
Json list_of(const Range& items, Function json_of) {
  Json list = Json::array();
  for (const auto& item : items) {
    list.push_back(json_of(item));
  }
  return list;
}

Json figure_json(const Figure& figure) {
  return {{"label", figure.label}, {"before", figure.before}, {"value", figure.value},
          {"unit", figure.unit},   {"note", figure.note},     {"tone", name_of(figure.tone)}};
}

Json series_json(const Series& series) {
  return {{"name", series.name},
          {"isBefore", series.is_before},
          {"points", list_of(series.points, [](const PlotPoint& point) {
             return Json::array(
                 {short_number(point.at), point.value ? Json(short_number(*point.value)) : Json()});
           })}};
}

/// For those who cannot see the plot. Empty where it has no line to draw.
std::string range_text(const Plot& plot) {
  std::vector<std::string> ranges;
  for (const Series& series : plot.series) {
    std::vector<double> values;
    for (const PlotPoint& point : series.points) {
      if (point.value) {
        values.push_back(*point.value);
      }
    }
    if (values.size() > 1) {
      const auto [lowest, highest] = std::ranges::minmax(values);
      ranges.push_back(
          fmt::format("{} from {} to {}", series.name, number_text(lowest), number_text(highest)));
    }
  }
  return listed(ranges);
}

Json plots_json(const Report& report) {
  Json plots = Json::array();
  for (const Plot& plot : report.plots) {
    if (const std::string range = range_text(plot); !range.empty()) {
      const Json data{{"series", list_of(plot.series, series_json)},
                      {"limits", plot.limits},
                      {"bars", plot.bars},
                      {"faultTone", name_of(plot.fault_tone)},
                      {"faults", list_of(plot.faults, [](const TimeSpan& span) {
                         return Json::array({short_number(span.start), short_number(span.end)});
                       })}};
      plots.push_back({{"title", plot.title},
                       {"unit", plot.unit},
                       {"range", range},
                       {"data", json_text(data)}});
    }
  }
  return plots;
}

Json picture_json(const Picture& picture) {
  return {{"label", picture.label},
          {"width", picture.size.width},
          {"height", picture.size.height},
          {"jpeg", base64(picture.jpeg)}};
}

Json panel_json(const Panel& panel) {
  return {{"title", panel.title},
          {"first", picture_json(panel.first)},
          {"second", panel.second ? picture_json(*panel.second) : Json()},
          {"is_heat_map", panel.is_heat_map}};
}

Json swatch_json(const Swatch& swatch) {
  const Lab from = swatch.before;
  const Lab to = swatch.after.value_or(swatch.target);
  const auto whole = [](float shift) { return std::round(shift * 10) / 10 + 0.F; };
  return {{"name", swatch.name},
          {"before", css_colour(srgb_from_lab(from))},
          {"after", swatch.after ? css_colour(srgb_from_lab(to)) : ""},
          {"target", css_colour(srgb_from_lab(swatch.target))},
          {"shift", fmt::format("{:+.1f} {:+.1f} {:+.1f}", whole(to.l - from.l),
                                whole(to.a - from.a), whole(to.b - from.b))},
          {"apart_before", fmt::format("{:.1f}", ciede2000(from, swatch.target))},
          {"apart_after", fmt::format("{:.1f}", ciede2000(to, swatch.target))}};
}

Json moment_json(const Moment& moment) {
  const Swatches& swatches = moment.swatches;
  return {{"title", moment.title},
          {"distinctions", moment.distinctions},
          {"caption", moment.caption},
          {"is_open", false},
          {"panels", list_of(moment.panels, panel_json)},
          {"swatches", swatches.rows.empty()
                           ? Json()
                           : Json{{"title", swatches.title},
                                  {"subject", swatches.subject},
                                  {"target_name", swatches.target},
                                  {"has_after", swatches.rows.front().after.has_value()},
                                  {"rows", list_of(swatches.rows, swatch_json)}}}};
}

Json table_json(const Table& table) {
  return {{"title", table.title},
          {"heads", table.heads},
          {"note", table.rows.size() > max_rows
                       ? fmt::format("{} of {} rows, evenly spread.", max_rows, table.rows.size())
                       : ""},
          {"rows", list_of(subsample(table.rows, max_rows),
                           [](const auto& cells) { return Json{{"cells", cells}}; })}};
}

Json overview_json(const Report& report) {
  return {
      {"job", report.job},
      {"sources", listed(report.sources)},
      {"tone", name_of(report.tone)},
      {"verdict", report.verdict},
      {"explanation", report.explanation},
      {"figures", list_of(report.figures, figure_json)},
      {"findings", json_from(report.findings)},
      {"plots", plots_json(report)},
      {"is_video", report.seconds > 0},
      {"timeline", json_text({{"seconds", report.seconds},
                              {"cuts", list_of(subsample(report.cuts, max_rows), short_number)}})}};
}

Json report_json(const Report& report, const RunRecord& run) {
  Json json{{"moments_note", report.moments_note},
            {"moments", list_of(report.moments, moment_json)},
            {"heat_scale", heat_scale()},
            {"hottest", fmt::format("{}", hottest_difference)},
            {"tables", list_of(report.tables, table_json)},
            {"command", shell_command(run.command)},
            {"settings", list_of(run.settings,
                                 [](const RunRecord::Setting& setting) {
                                   return Json{{"name", setting.name}, {"value", setting.value}};
                                 })},
            {"version", STEREOFUSE_VERSION}};
  json.update(overview_json(report));
  if (!report.moments.empty()) {
    json["moments"][0]["is_open"] = true;
  }
  for (const char* list : {"findings", "plots", "settings"}) {
    json[std::string("has_") + list] = !json[list].empty();
  }
  return json;
}

/// What is null or empty text leaves its section of the template out.
Fields fields_of(const Json& json) {
  if (json.is_structured()) {
    Fields fields(json.is_array() ? Fields::type::list : Fields::type::object);
    for (const auto& [key, member] : json.items()) {
      if (json.is_array()) {
        fields.push_back(fields_of(member));
      } else {
        fields.set(key, fields_of(member));
      }
    }
    return fields;
  }
  if (json.is_number()) {
    return {json.dump()};
  }
  if (json.is_string() && !json.get_ref<const std::string&>().empty()) {
    return {json.get_ref<const std::string&>()};
  }
  return {json == true};
}

}  // namespace

std::string overview_of(const Report& report) {
  return json_text(overview_json(report));
}

std::string page_of(const Report& report, const RunRecord& run) {
  kainjow::mustache::mustache page{std::string(embedded::report_html)};
  if (!page.is_valid()) {
    throw std::logic_error("the report's template: " + page.error_message());
  }
  page.set_custom_escape([](const std::string& text) { return html_text(text); });
  Fields fields = fields_of(report_json(report, run));
  fields.set("page_style", std::string(page_style()));
  fields.set("report_style", std::string(embedded::report_css));
  fields.set("chart_library", std::string(embedded::chart_js));
  fields.set("plots_script", std::string(embedded::plots_js));
  fields.set("wipe_script", std::string(embedded::wipe_js));
  return page.render(fields);
}

}  // namespace stereofuse::report
