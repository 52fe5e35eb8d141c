#pragma once

#include <filesystem>
#include <optional>

#include "pipeline/jobs/fuse/sensor_pair.hpp"

namespace stereofuse {

struct RegisterOptions {
  SensorPairOptions pair;
  bool crop = false;           ///< Keep only the largest rectangle that both views cover.
  std::filesystem::path plot;  ///< A picture of the matches; empty for none.
  OutputOptions output;
};

struct RegisterResult {
  RegistrationReport registration;
  std::optional<Rect> crop;  ///< In the fixed view's pixels.
  WrittenOutput output;

  static void fields(auto& field, auto& self) {
    RegistrationReport::fields(field, self.registration);
    field("output", self.output);
    field("crop", self.crop);
  }
};

inline std::string summary_of(const RegisterResult& result) {
  return summary_of(result.registration) + summary_of(result.output);
}

/// Warps the moving view onto the fixed one.
RegisterResult register_views(const RegisterOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, RegisterOptions& options);

}  // namespace stereofuse
