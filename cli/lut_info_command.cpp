#include <fmt/core.h>

#include "calibration/lut/lut_facts.hpp"
#include "cli/command.hpp"
#include "cli/outcome.hpp"
#include "pipeline/io/lut/lut_file.hpp"

namespace stereofuse::cli {
namespace {

const char* name_of(LutStep::Kind kind) {
  switch (kind) {
    case LutStep::Kind::curves:
      return "1D";
    case LutStep::Kind::cube:
      return "3D";
    case LutStep::Kind::matrix:
      return "matrix";
    case LutStep::Kind::range:
      return "range";
    case LutStep::Kind::cdl:
      return "CDL";
    case LutStep::Kind::formula:
      break;
  }
  return "formula";
}

Json json_of(Rgb colour) {
  return Json::array({colour.r, colour.g, colour.b});
}

Json json_of(const Domain& box) {
  return {{"min", json_of(box.low)}, {"max", json_of(box.high)}};
}

Json json_of(const LutFile& lut, const LutFacts& facts) {
  Json steps = Json::array();
  for (const LutStep& step : lut.steps) {
    steps.push_back(
        {{"kind", name_of(step.kind)}, {"size", step.size > 0 ? Json(step.size) : Json()}});
  }
  return {{"format", lut.format},
          {"title", lut.title},
          {"steps", steps},
          {"inputs", lut.domain ? json_of(*lut.domain) : Json()},
          {"outputs", json_of(facts.outputs)},
          {"black", json_of(facts.black)},
          {"mid_grey", json_of(facts.mid_grey)},
          {"white", json_of(facts.white)},
          {"largest_change", facts.largest_change},
          {"greys_rise", facts.greys_rise}};
}

std::string text_of(Rgb colour) {
  return colour.min() == colour.max()
             ? fmt::format("{:.4g}", colour.r)
             : fmt::format("({:.4g}, {:.4g}, {:.4g})", colour.r, colour.g, colour.b);
}

std::string text_of(const Domain& box) {
  return text_of(box.low) + " to " + text_of(box.high);
}

std::string text_of(const LutFile& lut, const LutFacts& facts) {
  std::string steps;
  for (const LutStep& step : lut.steps) {
    steps += fmt::format("{}{}{}", steps.empty() ? "" : ", then ", name_of(step.kind),
                         step.size > 0 ? fmt::format(" table of {} points", step.size) : "");
  }
  std::string page;
  const auto line = [&](const char* label, const std::string& value) {
    page += value.empty() ? "" : fmt::format("  {:<10}{}\n", label, value);
  };
  line("format", lut.format);
  line("title", lut.title);
  line("holds", steps);
  line("inputs", lut.domain ? text_of(*lut.domain) : "");
  line("outputs", text_of(facts.outputs));
  line("black", text_of(facts.black));
  line("mid grey", text_of(facts.mid_grey));
  line("white", text_of(facts.white));
  line("greys", facts.greys_rise ? "never fall in any channel" : "fall in places");
  line("change", fmt::format("up to {:.1f} of 255", 255 * facts.largest_change));
  return page;
}

class LutInfoCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags.operand("input", "LUT", file_, "A LUT, Hald image or CDL");
  }

  Outcome run(const CommonOptions& /*common*/, const JobControl& control) override {
    const LutFile lut = read_lut_file(file_, Interpolation::tetrahedral);
    for (const std::string& warning : lut.warnings) {
      control.warn(warning);
    }
    const LutFacts facts = facts_of(lut.map);
    return {.json = json_of(lut, facts), .answer = file_.string() + '\n' + text_of(lut, facts)};
  }

 private:
  std::filesystem::path file_;
};

}  // namespace

std::unique_ptr<Command> make_lut_info_command() {
  return std::make_unique<LutInfoCommand>();
}

}  // namespace stereofuse::cli
