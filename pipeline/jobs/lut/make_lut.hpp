#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "calibration/lut/table_error.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/lut/look.hpp"
#include "pipeline/jobs/lut/picture_look.hpp"

namespace stereofuse {

struct MakeLutOptions {
  // What the table starts from: at most one of a table, a profile and a pair of pictures.
  std::filesystem::path table;
  std::filesystem::path profile;
  std::filesystem::path before;
  std::filesystem::path after;

  LookOptions look;                  ///< Applied after that.
  std::optional<int> size;           ///< Without it, that of `table`, or 33.
  std::optional<std::string> title;  ///< Without it, that of `table`, or the output's name.
  bool clips = false;                ///< Holds the values within 0 and 1.
  std::filesystem::path output;
  bool overwrite = false;

  /// Throws a `UsageError` for options that do not go together.
  void check() const;
};

struct MakeLutResult : WrittenTable {
  std::optional<PictureFit> fit;  ///< Where the table starts from pictures.

  static void fields(auto& field, auto& self) {
    WrittenTable::fields(field, self);
    field("fit", self.fit);
  }
};

/// Samples a look into a LUT file.
MakeLutResult make_lut(const MakeLutOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, MakeLutOptions& options);
/// For a start from a table.
void declare_edit_flags(Flags& flags, MakeLutOptions& options);
std::string summary_of(const MakeLutResult& result);

}  // namespace stereofuse
