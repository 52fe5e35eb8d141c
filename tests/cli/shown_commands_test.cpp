#include <map>
#include <regex>

#include "core/text/phrases.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "tests/cli/program_fixture.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_chart.hpp"
#include "tests/support/planted_dng.hpp"

namespace stereofuse::test {
namespace {

/// The same program under each name that the manual uses, with a small sample.
constexpr const char* shell_functions = R"(
stereofuse() { "$0" "$@" --overwrite $([[ $1 == sample ]] && echo --size 384x216 --frames 24); }
build/stereofuse() { stereofuse "$@"; }
convert() { ffmpeg -v error -i "$@"; }
)";

/// How each file that the manual takes for granted is made from others.
const std::map<std::string, std::string>& stand_ins() {
  static const std::map<std::string, std::string> recipes{
      {"left.mp4", "stereofuse sample ."},
      {"right.mp4", "ls left.mp4"},
      {"clip.mp4", "cp left.mp4 clip.mp4"},
      {"colour.mp4", "cp left.mp4 colour.mp4"},
      {"mono.mp4", "convert right.mp4 -vf hue=s=0 mono.mp4"},
      {"canon.mp4", "convert right.mp4 -i left.mp4 -lavfi hstack canon.mp4"},
      {"fog-left.mp4", "convert left.mp4 -vf eq=contrast=0.1 fog-left.mp4"},
      {"fog-right.mp4", "convert right.mp4 -vf eq=contrast=0.1 fog-right.mp4"},
      {"cam*.mp4", "cp left.mp4 cam0.mp4; cp right.mp4 cam1.mp4; cp left.mp4 cam2.mp4"},
      {"video.mkv", "stereofuse match left.mp4 right.mp4 -o video.mkv"},
      {"left-card", "mkdir left-card; cp left.mp4 left-card/beach.mp4"},
      {"right-card", "mkdir right-card; cp right.mp4 right-card/beach.mp4"},
      {"left.jpg", "convert left.mp4 -frames 1 -q:v 2 left.jpg"},
      {"right.jpg", "convert right.mp4 -frames 1 -q:v 2 right.jpg"},
      {"fixed.jpg", "cp left.jpg fixed.jpg"},
      {"moving.jpg", "convert left.jpg -vf rotate=0.1 moving.jpg"},
      {"wide.jpg", "cp left.jpg wide.jpg"},
      {"tele.jpg", "convert right.jpg -vf crop=iw*0.7:ih*0.7,scale=384:216 tele.jpg"},
      {"truth.png", "convert left.jpg truth.png"},
      {"fused.png", "convert right.jpg fused.png"},
      {"photo.mpo", "stereofuse match left.jpg right.jpg -o photo.mpo"},
      {"look.cube", "stereofuse lut make -o look.cube --saturation 1.2"},
      {"slog3.cube", "stereofuse lut make -o slog3.cube --contrast 1.1"},
      {"vlog.cube", "stereofuse lut make -o vlog.cube --contrast 1.2"},
      {"left.json", "stereofuse calibrate chart.jpg -o left.json"},
      {"right.json", "cp left.json right.json"},
      {"photo.CR2", "cp photo.dng photo.CR2"},
      {"L.CR2", "cp photo.dng L.CR2"},
      {"R.NEF", "cp photo.dng R.NEF"},
      {"take/", "mkdir take; cp photo.dng take/0.dng; cp photo.dng take/1.dng"},
      {"dump.bin", "convert left.jpg -s 1920x1080 -pix_fmt gray10le -f rawvideo dump.bin"},
      {"rig.yml",
       "printf '%s\\n' %YAML:1.0 'K: [400,0,192,0,400,108,0,0,1]' 'D: [-0.1,0,0,0,0]' >rig.yml"},
      {"samples/tv.toml", "ln -s '" STEREOFUSE_SOURCE "/samples' samples"},
  };
  return recipes;
}

std::vector<std::string> commands_on(const std::string& page) {
  // These need a cluster, a browser or a meter, and have tests of their own.
  static const std::regex elsewhere("--slurm|--status|--cancel| studio |patches.csv");
  static const std::regex command(R"(((?:\$ )?)((?:build/)?stereofuse [a-z].*))");
  std::vector<std::string> commands;
  bool is_shown = false;
  for (const std::string_view text : split(page, '\n')) {
    const std::string line(text);
    is_shown = line.starts_with("```") ? line == "```sh" || line == "```console" : is_shown;
    if (std::smatch parts;
        is_shown && std::regex_match(line, parts, command) && !std::regex_search(line, elsewhere)) {
      commands.push_back(parts[2]);
    }
  }
  return commands;
}

/// Those that show commands, counted from the project's root.
std::vector<std::string> manual_pages() {
  const std::filesystem::path root = STEREOFUSE_SOURCE;
  std::vector<std::string> pages{"README.md", "samples/README.md"};
  for (const std::filesystem::path& page : std::filesystem::directory_iterator(root / "docs")) {
    if (page.extension() == ".md" && !commands_on(ScratchFolder().read(page)).empty()) {
      pages.push_back(page.lexically_relative(root));
    }
  }
  return pages;
}

class ShownCommands : public ProgramFixture, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    PendingFile chart(folder / "chart.jpg", IfExists::refuse);
    append_picture(chart, chart_picture());
    chart.commit();
    folder.write("photo.dng", PlantedDng{.scene = [](int x, int y) {
                                return mottle(normalise(point(x, y), {96, 64})) * 0.5F;
                              }}.bytes());
  }

  /// First makes the files that the line names, but for `product`.
  void run_shown(const std::string& line, const std::string& product = {}) const {
    std::string previous;
    for (const std::string& word : words_of(line)) {
      const auto recipe = stand_ins().find(word);
      if (recipe != stand_ins().end() && word != product && previous != "-o" &&
          !exists(folder / word)) {
        run_shown(recipe->second, word);
      }
      previous = word;
    }
    const Finished finished =
        Process({"bash", "-c", shell_functions + line, STEREOFUSE_PROGRAM}, folder.path()).wait();
    const bool found_defects = finished.exit_code == 3 && line.starts_with("stereofuse check");
    EXPECT_TRUE(finished.exit_code == 0 || found_defects) << line << '\n' << finished.err;
  }
};

TEST_P(ShownCommands, RunAsTheyStand) {
  const auto commands = commands_on(folder.read(STEREOFUSE_SOURCE "/" + GetParam()));
  EXPECT_FALSE(commands.empty());
  for (const std::string& command : commands) {
    run_shown(command);
  }
}

INSTANTIATE_TEST_SUITE_P(Manual, ShownCommands, testing::ValuesIn(manual_pages()),
                         [](const testing::TestParamInfo<std::string>& page) {
                           return std::regex_replace(page.param, std::regex("\\W"), "_");
                         });

}  // namespace
}  // namespace stereofuse::test
