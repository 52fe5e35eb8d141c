#pragma once

#include "calibration/lut/lut_contents.hpp"
#include "calibration/lut/lut_facts.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

struct DescribeLutOptions {
  std::filesystem::path file;
};

struct LutDescription {
  std::filesystem::path file;
  LutFile lut;
  LutFacts facts;

  static void fields(auto& field, auto& self) {
    field("format", self.lut.format);
    field("title", self.lut.title);
    field("steps", self.lut.steps);
    field("inputs", self.lut.domain);
    field("outputs", self.facts.outputs);
    field("black", self.facts.black);
    field("mid_grey", self.facts.mid_grey);
    field("white", self.facts.white);
    field("largest_change", self.facts.largest_change);
    field("greys_rise", self.facts.greys_rise);
  }
};

LutDescription describe_lut(const DescribeLutOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, DescribeLutOptions& options);
std::string answer_of(const LutDescription& result);

}  // namespace stereofuse
