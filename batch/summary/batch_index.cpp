#include "batch/summary/batch_index.hpp"

#include <fmt/format.h>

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

object row_of(const UnpairedFile& unused, const char* state, const char* tone) {
  return {{"tone", tone},
          {"state", state},
          {"remark", unused.remark()},
          {"sources", unused.file.native()}};
}

object row_of(const TakeResult& take) {
  list outputs;
  if (take.record.has_succeeded()) {
    for (const std::string& output : take.outputs) {
      outputs.emplace_back(object{{"file", output}, {"address", address_of(output)}});
    }
  }
  const std::vector<std::string> findings = finding_lines(take);
  return {{"name", take.name},
          {"has_report", !take.page.empty()},
          {"report", address_of(take.page)},
          {"tone", std::string(name_of(take.verdict.tone))},
          {"state", std::string(name_of(take.record.state))},
          {"is_judged", take.record.has_succeeded()},
          {"sentence", take.verdict.sentence},
          {"has_thumbnail", !take.verdict.thumbnail.empty()},
          {"thumbnail", take.verdict.thumbnail},
          {"remark", remark_on(take)},
          {"findings", list(findings.begin(), findings.end())},
          {"outputs", outputs},
          {"sources", sources_text(take)}};
}

}  // namespace

std::string batch_index(const BatchResult& result) {
  list rows;
  const std::vector<const TakeResult*> takes = result.worst_first();
  const auto fine = std::ranges::find_if(
      takes, [](const TakeResult* take) { return take->verdict.tone > report::Tone::warning; });
  const auto add_take = [&](const TakeResult* take) { rows.emplace_back(row_of(*take)); };
  std::for_each(takes.begin(), fine, add_take);
  for (const UnpairedFile& unused : result.unpaired) {
    rows.emplace_back(row_of(unused, "unpaired", "warning"));
  }
  std::for_each(fine, takes.end(), add_take);
  for (const UnpairedFile& unused : result.skipped) {
    rows.emplace_back(row_of(unused, "skipped", "plain"));
  }
  kainjow::mustache::mustache page{std::string(embedded::batch_index_html)};
  page.set_custom_escape([](const std::string& text) { return html_text(text); });
  return page.render(
      object{{"style", std::string(page_style())},
             {"job", std::string(name_of(result.job))},
             {"headline", result.headline()},
             {"tone", std::string(result.has_problems() ? "bad" : name_of(result.worst_tone()))},
             {"rows", rows}});
}

}  // namespace stereofuse
