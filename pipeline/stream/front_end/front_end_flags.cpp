#include "core/fields/flags.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"

namespace stereofuse {

void declare_camera_flags(Flags& flags, FrontEndOptions& options) {
  declare_flags(flags, options.white_balance);
  flags.input("profile", options.profiles,
              "A camera profile from calibrate; once for all views, or once for each");
  flags.input(
      "input-lut", options.input_luts,
      "A camera's LUT, as for log footage; once for all views, or once for each",
      {"FILE|none",
       [](std::string_view text) {
         return text == "none" ? std::filesystem::path() : parse_path(text);
       },
       [](const std::filesystem::path& file) { return file.empty() ? "none" : file.string(); }});
}

void declare_flags(Flags& flags, FrontEndOptions& options) {
  declare_camera_flags(flags, options);
  declare_flags(flags, options.look);
}

}  // namespace stereofuse
