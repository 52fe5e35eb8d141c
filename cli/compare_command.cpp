#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "cli/command.hpp"
#include "cli/sensor_pair_flags.hpp"
#include "core/files/pending_file.hpp"
#include "pipeline/io/output/file_contents.hpp"
#include "pipeline/jobs/compare/compare.hpp"

namespace stereofuse::cli {
namespace {

using Figures = std::vector<std::pair<const char*, double>>;

Figures figures_of(const SignalMetrics& signal) {
  return {{"mse", signal.mse},
          {"psnr", signal.psnr()},
          {"uqi", signal.uqi},
          {"ssim", signal.ssim},
          {"essim", signal.essim}};
}

/// The first five figures of `overall` are those that the channels have too.
std::array<std::pair<const char*, Figures>, 4> columns_of(const PictureMetrics& metrics) {
  Figures overall = figures_of(metrics.overall());
  overall.insert(overall.end(), {{"cie76", metrics.colour.cie76},
                                 {"cie94", metrics.colour.cie94},
                                 {"ciede2000", metrics.colour.ciede2000},
                                 {"rgb_distance", metrics.rgb_distance},
                                 {"angular_error", metrics.angular_error}});
  return {{{"overall", overall},
           {"red", figures_of(metrics.channels[0])},
           {"green", figures_of(metrics.channels[1])},
           {"blue", figures_of(metrics.channels[2])}}};
}

std::string table_of(const PictureMetrics& metrics, bool as_csv) {
  const auto columns = columns_of(metrics);
  const auto first_cell = [&](const char* text) {
    return as_csv ? text : fmt::format("{:14}", text);
  };
  const auto cell = [&](const std::string& text) {
    return as_csv ? "," + text : fmt::format("{:>12}", text);
  };
  std::string table = first_cell("metric");
  for (const auto& column : columns) {
    table += cell(column.first);
  }
  for (std::size_t row = 0; row < columns[0].second.size(); ++row) {
    table += "\n" + first_cell(columns[0].second[row].first);
    for (const auto& [name, figures] : columns) {
      table += row < figures.size()
                   ? cell(fmt::format("{:.{}f}", figures[row].second, as_csv ? 6 : 4))
                   : (as_csv ? "," : "");
    }
  }
  return table + "\n";
}

class CompareCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    auto& sources = options_.pair.input.sources;
    sources.resize(2);
    flags.operand("reference", "A", sources[0], "The reference picture or video");
    flags.operand("other", "B", sources[1], "The one to measure against it");
    flags.value(
        "region", "X,Y,W,H",
        [this](const std::string& text) { options_.region = parse_rect(text); },
        "Measure only this part of A");
    flags.toggle("register", options_.registers,
                 "Warp B onto A first, and measure what both cover");
    flags.path("heat-map", options_.heat_map,
               "Draw each pixel's CIEDE2000 into this picture; white is 10");
    flags.path("csv", csv_, "Write the table to this file");
    declare_sensor_pair_flags(flags, options_.pair);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    std::optional<PendingFile> csv;
    if (!csv_.empty()) {
      const IfExists if_exists = common.overwrite ? IfExists::replace : IfExists::refuse;
      check_writable(csv_, if_exists, inputs());
      csv.emplace(csv_, if_exists);
    }
    options_.overwrite = common.overwrite;
    const CompareResult result = compare(options_, control);
    if (csv) {
      append_text(*csv, table_of(result.metrics, /*as_csv=*/true));
      csv->commit();
    }
    Outcome outcome{.json = {{"frames", result.frames}, {"region", rect_json(result.region)}},
                    .answer = table_of(result.metrics, /*as_csv=*/false)};
    for (const auto& [column, figures] : columns_of(result.metrics)) {
      for (const auto& [name, value] : figures) {
        outcome.json[column][name] = std::isfinite(value) ? Json(value) : Json(nullptr);
      }
    }
    return outcome;
  }

 private:
  [[nodiscard]] FileSet inputs() const {
    FileSet files;
    for (const auto* names : {&options_.pair.input.sources, &options_.pair.exclusion_masks}) {
      std::ranges::for_each(*names, [&](const auto& name) { files.add(name); });
    }
    return files;
  }

  CompareOptions options_;
  std::filesystem::path csv_;
};

}  // namespace

std::unique_ptr<Command> make_compare_command() {
  return std::make_unique<CompareCommand>();
}

}  // namespace stereofuse::cli
