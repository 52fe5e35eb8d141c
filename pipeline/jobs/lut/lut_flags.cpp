#include "core/fields/flags.hpp"
#include "pipeline/jobs/lut/convert_lut.hpp"
#include "pipeline/jobs/lut/describe_lut.hpp"
#include "pipeline/jobs/lut/make_lut.hpp"
#include "pipeline/jobs/lut/view_lut.hpp"

namespace stereofuse {
namespace {

constexpr const char* any_lut = "A LUT, Hald image or CDL";

void declare_table_flags(Flags& flags, auto& options, const std::string& usual_size) {
  flags.main_output(options.output, "The LUT to write: .cube, .3dl, .clf, or a Hald .png or .tif");
  flags.number("size", "N", options.size, {2, max_portable_lut_size},
               "Points on each axis (default: " + usual_size + ")");
  flags.value("title", options.title, text_syntax("TEXT"), "The title to store in the file");
  if constexpr (requires { options.look; }) {
    flags.toggle("clip", options.clips, "Hold the table's values within 0 and 1");
    declare_flags(flags, options.look);
  } else {
    declare_flags(flags, options.interpolation);
  }
}

}  // namespace

void declare_flags(Flags& flags, ConvertLutOptions& options) {
  flags.operand("input", "LUT", options.inputs, any_lut).kind = Flag::Kind::operand;
  declare_table_flags(flags, options, "a table's own, else 33 or 65");
}

void declare_combine_flags(Flags& flags, ConvertLutOptions& options) {
  flags.operand("input", "LUT", options.inputs, "The LUTs, in the order they are applied");
  declare_table_flags(flags, options, "33 or 65");
}

void declare_flags(Flags& flags, MakeLutOptions& options) {
  flags.input("profile", options.profile, "Start from a camera profile from calibrate");
  flags.input("before", options.before, "Start from what turns this picture into --after");
  flags.input("after", options.after, "The same picture, graded");
  declare_table_flags(flags, options, "33");
}

void declare_edit_flags(Flags& flags, MakeLutOptions& options) {
  flags.operand("input", "LUT", options.table, "The LUT to start from");
  declare_table_flags(flags, options, "the LUT's");
}

void declare_flags(Flags& flags, ViewLutOptions& options) {
  flags
      .operand("input", "LUT", options.table,
               "The LUT to show; adjustments may follow or replace it")
      .is_required = false;
  flags.main_output(options.output, "The picture to write: .png, .jpg or .tif");
  flags.input("photo", options.photograph, "Also show this picture, or a video's first frame");
  declare_flags(flags, options.look);
}

void declare_flags(Flags& flags, DescribeLutOptions& options) {
  flags.operand("input", "LUT", options.file, any_lut);
}

}  // namespace stereofuse
