#include "pipeline/jobs/lut/make_lut.hpp"

#include <fmt/format.h>

#include "calibration/adjust/node_value.hpp"
#include "calibration/profile/profile_file.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/io/output/output_files.hpp"

namespace stereofuse {
namespace {

/// For a file that is more than one 3D table, whose curves a coarse lattice would blunt.
constexpr int fine_lut_size = 65;

LutFile read_table(const MakeLutOptions& options, const JobControl& control) {
  LutFile file = read_lut_file(options.table, options.look.interpolation, control);
  if (const Domain inputs = file.domain.value_or(Domain{});
      inputs.low.min() < 0 || inputs.high.max() > 1) {
    control.warn(fmt::format("{} takes inputs from {:g} to {:g}; the new table takes only 0 to 1",
                             options.table.string(), inputs.low.min(), inputs.high.max()));
  }
  return file;
}

int chosen_size(const MakeLutOptions& options, int own_size, const JobControl& control) {
  const int usual = options.table.empty() ? usual_lut_size : fine_lut_size;
  const bool keeps_size = own_size > 0 && own_size <= max_portable_lut_size;
  const int wanted = options.size.value_or(keeps_size ? own_size : usual);
  const int size = storable_lut_size(options.output, wanted);
  if (size != wanted && (options.size || keeps_size)) {
    control.warn(fmt::format("{} cannot hold {} points, and gets {}", options.output.string(),
                             wanted, size));
  }
  return size;
}

MakeLutResult run(const MakeLutOptions& options, const JobControl& control) {
  std::vector<View> views;
  if (!options.before.empty()) {
    views = open_views({.sources = {options.before, options.after}}, control);
  }
  View others{.files = files_of(options.look)};
  others.files.insert(others.files.end(), {options.table, options.profile});
  views.push_back(std::move(others));
  OutputFiles files({.overwrite = options.overwrite}, views);
  PendingFile& output = files.create(options.output);

  MakeLutResult result;
  ColourMap start = chained({});
  std::string title = options.output.stem().string();
  if (!options.table.empty()) {
    LutFile file = read_table(options, control);
    start = std::move(file.map);
    title = file.title.empty() ? title : file.title;
  } else if (!options.profile.empty()) {
    start = {read_profile(options.profile)};
  } else if (!options.before.empty()) {
    PictureLook learnt = learn_look(views[0], views[1], control);
    start = std::move(learnt.map);
    result.fit = learnt.fit;
  }
  result.size = chosen_size(options, start.lattice, control);
  if (start.lattice == 0) {
    start.lattice = result.size;  // Nodes set by hand are then those of the new table.
  }
  const ColourMap look = chained(load_look(options.look, control, {start}));
  const Lut3d table = Lut3d::sampling(result.size, [&](Rgb colour) {
    if (colour.r == 0 && colour.g == 0) {
      control.throw_if_stopped();
    }
    return options.clips ? clamp_unit(look(colour)) : look(colour);
  });
  append_lut(output, table, options.title.value_or(title));
  result.error = error_of(
      colour_map({.cube = as_stored(options.output, table)}, options.look.interpolation), look);
  control.throw_if_stopped();
  files.commit();
  if (constexpr double plain_to_see = 0.5;
      result.error.mean > plain_to_see && result.size < max_portable_lut_size) {
    control.warn(
        fmt::format("{} points are few for this look; a larger --size loses less", result.size));
  }
  return result;
}

}  // namespace

void MakeLutOptions::check() const {
  if (before.empty() != after.empty()) {
    throw UsageError("`before` and `after` go together");
  }
  if (int{!table.empty()} + int{!profile.empty()} + int{!before.empty()} > 1) {
    throw UsageError("a table starts from a profile or from two pictures, not from both");
  }
  check_lut_name(output);
}

std::string summary_of(const MakeLutResult& result) {
  const std::optional<PictureFit>& fit = result.fit;
  return (fit ? fmt::format("The pictures differ by {:.2f}, and with the look by {:.2f} (mean "
                            "CIEDE2000; 95% within "
                            "{:.2f})\nThey show {:.1f}% of all colours; the rest is extrapolated\n",
                            fit->difference.before, fit->difference.after, fit->high_difference,
                            100 * fit->coverage)
              : "") +
         summary_of(static_cast<const WrittenTable&>(result));
}

MakeLutResult make_lut(const MakeLutOptions& options, const JobControl& control) {
  options.check();
  MakeLutResult result;
  with_thread_limit(control, [&] { result = run(options, control); });
  result.file = options.output;
  return result;
}

}  // namespace stereofuse
