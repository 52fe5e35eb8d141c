#pragma once

#include "core/fields/enum_names.hpp"
#include "fusion/local/overlay.hpp"
#include "pipeline/jobs/fuse/sensor_pair.hpp"
#include "pipeline/report/report_options.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"

namespace stereofuse {

enum class FuseMethod { automatic, rgb_difference, ycbcr, histogram, reinhard };

constexpr auto enum_names(FuseMethod /*unused*/) {
  using enum FuseMethod;
  return std::to_array<EnumName<FuseMethod>>({{automatic, "auto"},
                                              {rgb_difference, "rgb-diff"},
                                              {ycbcr, "ycbcr"},
                                              {histogram, "histogram"},
                                              {reinhard, "reinhard"}});
}

struct FuseOptions {
  SensorPairOptions pair;  ///< The detail source, then the colour source.
  FrontEndOptions front_end;
  FuseMethod method = FuseMethod::automatic;
  double smoothing = 4;  ///< Seconds of footage that the colour match draws on.
  OutputOptions output;
  ReportOptions report;
};

struct FuseResult {
  RegistrationReport registration;
  bool detail_is_mono = false;
  double covered_fraction = 0;  ///< Of the detail picture, by the colour one.
  WrittenOutput output;

  static void fields(auto& field, auto& self) {
    RegistrationReport::fields(field, self.registration);
    field("output", self.output);
    field("detail_is_mono", self.detail_is_mono);
    field("covered_share", self.covered_fraction);
  }
};

std::string summary_of(const FuseResult& result);

/// The first source's detail in the second's colours, in the first's frame.
FuseResult fuse(const FuseOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, FuseOptions& options);

}  // namespace stereofuse
