#include "pipeline/batch/summary/batch_index.hpp"

#include <fmt/core.h>

#include "pipeline/batch/summary/batch_tables.hpp"
#include "pipeline/report/embedded_files.hpp"
#include "pipeline/report/html.hpp"

namespace stereofuse {

namespace {

std::string link_to(std::string_view file, std::string_view text) {
  std::string address;
  for (const char byte : file) {
    const bool is_plain = (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
                          (byte >= 'A' && byte <= 'Z') || byte == '.' || byte == '_' || byte == '-';
    address +=
        is_plain ? std::string{byte} : fmt::format("%{:02X}", static_cast<std::uint8_t>(byte));
  }
  return fmt::format("<a href=\"{}\">{}</a>", address, html_text(text));
}

const char* tone_of(TakeState state) {
  if (state == TakeState::pending) {
    return "unknown";
  }
  return state == TakeState::done ? "good" : "bad";
}

std::string row_of(const TakeResult& take) {
  std::string findings = html_text(remark_on(take));
  for (const std::string& warning : take.record.warnings) {
    findings += fmt::format("<br><span class=\"warning\">{}</span>", html_text(warning));
  }
  std::string outputs;
  if (take.record.has_succeeded()) {
    for (const std::string& output : take.outputs) {
      outputs += link_to(output, output) + "<br>";
    }
  }
  return fmt::format(
      "<tr><td>{}</td><td class=\"{}\">{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
      take.report.empty() ? html_text(take.name) : link_to(take.report, take.name),
      tone_of(take.record.state), name_of(take.record.state), findings, outputs,
      html_text(sources_text(take)));
}

}  // namespace

std::string batch_index(const BatchResult& result) {
  std::string troubled;
  std::string fine;
  for (const TakeResult& take : result.takes) {
    (take.record.state == TakeState::done ? fine : troubled) += row_of(take);
  }
  for (const Stray& stray : result.strays) {
    troubled += fmt::format(
        "<tr><td></td><td class=\"warning\">unpaired</td><td>{}</td><td></td><td>{}</td></tr>\n",
        html_text(stray.reason), html_text(stray.file.native()));
  }
  return fmt::format(fmt::runtime(embedded::batch_index_html), fmt::arg("style", page_style()),
                     fmt::arg("job", name_of(result.job)), fmt::arg("headline", result.headline()),
                     fmt::arg("tone", result.has_problems() ? "bad" : "good"),
                     fmt::arg("rows", troubled + fine));
}

}  // namespace stereofuse
