#include <fmt/format.h>
#include <array>

#include "commands/command.hpp"
#include "commands/job_command.hpp"
#include "core/text/spelling.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"
#include "pipeline/jobs/calibrate/patch_screens.hpp"
#include "pipeline/jobs/check/check.hpp"
#include "pipeline/jobs/compare/compare.hpp"
#include "pipeline/jobs/depth/depth.hpp"
#include "pipeline/jobs/develop/develop.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/jobs/fuse/register.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "pipeline/jobs/info/info.hpp"
#include "pipeline/jobs/lut/convert_lut.hpp"
#include "pipeline/jobs/lut/describe_lut.hpp"
#include "pipeline/jobs/lut/make_lut.hpp"
#include "pipeline/jobs/lut/view_lut.hpp"
#include "pipeline/jobs/match/match.hpp"
#include "pipeline/jobs/sample/sample.hpp"

namespace stereofuse {

namespace {

class CalibrateCommand final : public JobCommand<CalibrateOptions, calibrate> {
 public:
  Outcome run(const CommonOptions& common, const JobControl& control) override {
    if (options.screens_folder.empty()) {
      return JobCommand::run(common, control);
    }
    if (!options.input.sources.empty() || !options.profile.empty() || options.report.is_wanted()) {
      throw UsageError("--make-patches takes no CHART, no -o and no --report");
    }
    const std::vector<std::filesystem::path> files =
        write_patch_screens(options.screens_folder, options.grid,
                            common.overwrite ? IfExists::replace : IfExists::refuse, control);
    return {.json = {{"files", json_from(files)}},
            .summary = fmt::format(
                "Wrote {} to photograph, {} screens to measure, and {} for their X, Y and Z\n",
                files.front().string(), files.size() - 2, files.back().string())};
  }
};

template <typename Kind>
std::unique_ptr<Command> make() {
  return std::make_unique<Kind>();
}

template <typename Options, auto Job, auto Declare = nullptr>
constexpr auto job = make<JobCommand<Options, Job, Declare>>;

}  // namespace

std::span<const CommandEntry> job_commands() {
  static constexpr auto table = std::to_array<CommandEntry>({
      {"match", "Sync, align and colour-match the views, and pack them into a 3D video or still",
       "stereofuse match left.mp4 right.mp4 -o video.mkv\n"
       "stereofuse match left.mp4 right.mp4 -o tv.mp4 --target tv\n"
       "stereofuse match left.jpg right.jpg -o look.jpg --layout anaglyph\n",
       job<MatchOptions, match>},
      {"check", "Find what makes a pair uncomfortable to watch, and say how to correct it",
       "stereofuse check left.mp4 right.mp4\n"
       "stereofuse check video.mkv --screen 55 --csv figures.csv\n",
       job<CheckOptions, check>},
      {"depth", "Map how far apart a pair's views show each point",
       "stereofuse depth left.jpg right.jpg -o depth.pfm --confidence sure.png\n"
       "stereofuse depth left.mp4 right.mp4 -o depth.mp4 --coloured\n",
       job<DepthMapOptions, map_depth>},

      {"fuse", "Give one camera's detail another camera's colours",
       "stereofuse fuse --detail mono.mp4 --colour colour.mp4 -o fused.mkv\n"
       "stereofuse fuse tele.jpg wide.jpg -o zoomed.jpg --frame colour --scale 2\n",
       job<FuseOptions, fuse>},
      {"register", "Warp one picture or video onto another",
       "stereofuse register fixed.jpg moving.jpg -o warped.png --crop\n"
       "stereofuse register fixed.jpg moving.jpg -o warped.png --plot matches.png --json\n",
       job<RegisterOptions, register_views>},
      {"compare", "Measure how far one picture or video is from another",
       "stereofuse compare truth.png result.png --heat-map heat.png\n"
       "stereofuse compare tele.jpg wide.jpg --register --csv figures.csv\n",
       job<CompareOptions, compare>},
      {"grade", "White-balance one picture or video, and apply a profile, LUTs and adjustments",
       "stereofuse grade clip.mp4 --wb auto -o balanced.mp4\n"
       "stereofuse grade log.mov --lut camera.cube --saturation 1.1 -o graded.mp4\n"
       "stereofuse grade photo.jpg --wb grey:120,80,40,40 -o photo.png\n",
       job<GradeOptions, grade>},
      {"calibrate", "Make a camera profile from a photographed colour chart",
       "stereofuse calibrate chart.jpg -o camera.json --plot found.png\n"
       "stereofuse calibrate chart.tif --reference measured.csv --grid 8x5 "
       "--corners 90,60,910,70,905,580,85,570 -o camera.json\n"
       "stereofuse calibrate --make-patches screens\n",
       make<CalibrateCommand>},
      {"develop", "Develop a camera's RAW file into a picture",
       "stereofuse develop photo.CR2 -o photo.tif\n"
       "stereofuse develop photo.NEF -o photo.jpg --wb auto --highlights rebuild --exposure 0.7\n"
       "stereofuse develop dump.bin -o dump.png --cfa RGGB --raw-size 1920x1080 --raw-depth 10\n",
       job<DevelopOptions, develop>},
      {"lut combine", "Merge LUTs into one that applies them in turn",
       "stereofuse lut combine log-to-709.cube look.cube -o monitor.cube\n",
       job<ConvertLutOptions, convert_lut, declare_combine_flags>},
      {"lut convert", "Change a LUT's format or size, and say what that loses",
       "stereofuse lut convert film.png -o film.cube --size 33\n"
       "stereofuse lut convert look.cube -o look.clf\n",
       job<ConvertLutOptions, convert_lut>},
      {"lut info", "Say what a LUT file holds and does", "stereofuse lut info look.cube\n",
       job<DescribeLutOptions, describe_lut>},
      {"lut make", "Make a LUT from adjustments, a camera profile or two pictures",
       "stereofuse lut make -o warm.cube --temperature 5000 --contrast 1.1\n"
       "stereofuse lut make -o camera.cube --profile camera.json --size 65\n"
       "stereofuse lut make -o look.cube --before plain.tif --after graded.tif\n",
       job<MakeLutOptions, make_lut>},
      {"lut edit", "Adjust what a LUT gives",
       "stereofuse lut edit look.cube -o softer.cube --saturation 0.8\n"
       "stereofuse lut edit look.cube -o lifted.cube --node 0,0,0=0.02,0.02,0.03\n",
       job<MakeLutOptions, make_lut, declare_edit_flags>},
      {"lut view", "Draw what a LUT does to hues, greys and a photograph",
       "stereofuse lut view look.cube -o look.png --photo portrait.jpg\n"
       "stereofuse lut view -o trial.png --hue-map 90..150=60..120\n",
       job<ViewLutOptions, view_lut>},
      {"info", "Say what a file holds, and what has to be guessed about it",
       "stereofuse info left.mp4\n"
       "stereofuse info pair.mpo --json\n",
       job<InfoOptions, describe_file>},
      {"sample", "Render two short clips to try the program on",
       "stereofuse sample demo\n"
       "stereofuse sample demo --size 1920x1080 --frames 300\n",
       job<SampleOptions, write_sample>},
  });
  return table;
}

const CommandEntry& job_named(std::string_view name) {
  std::vector<std::string> known;
  for (const CommandEntry& entry : job_commands()) {
    if (entry.name == name) {
      return entry;
    }
    known.emplace_back(entry.name);
  }
  throw UsageError(fmt::format("unknown job '{}'{}", name, suggestion(name, known)));
}

}  // namespace stereofuse
