#include "batch/summary/batch_index.hpp"

#include <fmt/core.h>

#include <kainjow/mustache.hpp>

#include "batch/summary/batch_tables.hpp"
#include "pipeline/report/embedded_files.hpp"
#include "pipeline/report/html.hpp"

namespace stereofuse {
namespace {

using kainjow::mustache::list;
using kainjow::mustache::object;

std::string address_of(std::string_view file) {
  std::string address;
  for (const char byte : file) {
    const bool is_plain = (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
                          (byte >= 'A' && byte <= 'Z') || byte == '.' || byte == '_' || byte == '-';
    address +=
        is_plain ? std::string{byte} : fmt::format("%{:02X}", static_cast<std::uint8_t>(byte));
  }
  return address;
}

const char* tone_of(TakeState state) {
  if (state == TakeState::pending) {
    return "unknown";
  }
  return state == TakeState::done ? "good" : "bad";
}

object row_of(const TakeResult& take) {
  list outputs;
  if (take.record.has_succeeded()) {
    for (const std::string& output : take.outputs) {
      outputs.emplace_back(object{{"file", output}, {"address", address_of(output)}});
    }
  }
  return {{"name", take.name},
          {"has_report", !take.report.empty()},
          {"report", address_of(take.report)},
          {"tone", tone_of(take.record.state)},
          {"state", name_of(take.record.state)},
          {"remark", remark_on(take)},
          {"warnings", list(take.record.warnings.begin(), take.record.warnings.end())},
          {"outputs", outputs},
          {"sources", sources_text(take)}};
}

}  // namespace

std::string batch_index(const BatchResult& result) {
  list rows;
  for (const UnpairedFile& unpaired_file : result.unpaired) {
    rows.emplace_back(object{{"tone", "warning"},
                             {"state", "unpaired"},
                             {"remark", unpaired_file.reason},
                             {"sources", unpaired_file.file.native()}});
  }
  for (const bool is_fine : {false, true}) {
    for (const TakeResult& take : result.takes) {
      if ((take.record.state == TakeState::done) == is_fine) {
        rows.emplace_back(row_of(take));
      }
    }
  }
  kainjow::mustache::mustache page{std::string(embedded::batch_index_html)};
  page.set_custom_escape([](const std::string& text) { return html_text(text); });
  return page.render(object{{"style", std::string(page_style())},
                            {"job", std::string(name_of(result.job))},
                            {"headline", result.headline()},
                            {"tone", result.has_problems() ? "bad" : "good"},
                            {"rows", rows}});
}

}  // namespace stereofuse
