#pragma once

#include <fcntl.h>
#include <sys/stat.h>

#include <csignal>
#include <map>
#include <random>
#include <thread>

#include "tests/cli/program_fixture.hpp"

namespace stereofuse::test {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::Pair;
using States = std::map<std::string, std::string>;

inline const std::string quick = " --sync off --align off --no-reports";
inline const std::string lossless = "batch shoot -o out --codec ffv1" + quick;

class Batch : public ProgramFixture {
 protected:
  void shoot(std::initializer_list<std::string> names, int frames = 6) const {
    result_of("sample . --size 160x96 --frames " + std::to_string(frames));
    fs::create_directory(folder / "shoot");
    for (const std::string& name : names) {
      fs::copy_file(folder / "left.mp4", folder / ("shoot/" + name + "_L.mp4"));
      fs::copy_file(folder / "right.mp4", folder / ("shoot/" + name + "_R.mp4"));
    }
  }

  [[nodiscard]] States states_after(const std::string& line, int exit_code = 0) const {
    const Finished finished = run(line + " --json");
    EXPECT_EQ(finished.exit_code, exit_code) << finished.err;
    States states;
    const json result = json::parse(finished.out);
    for (const json& take : result["takes"]) {
      states[take["name"]] = take["kept"] ? "kept" : take["state"].get<std::string>();
    }
    return states;
  }

  [[nodiscard]] std::unique_ptr<Process> start(const std::string& line) const {
    std::vector<std::string> words = words_of(line);
    words.insert(words.begin(), STEREOFUSE_PROGRAM);
    return std::make_unique<Process>(words, folder.path());
  }

  /// The time and checksum of every decoded picture, and of the audio.
  [[nodiscard]] std::string frames_of(const std::string& video) const {
    return output_of("ffmpeg -v error -xerror -i " + video + " -map 0 -f framemd5 -",
                     folder.path());
  }

  [[nodiscard]] std::string tags_of(const std::string& video) const {
    return output_of(
        "ffprobe -v error -count_frames -of compact -show_entries stream=codec_name,width,"
        "r_frame_rate,nb_read_frames,color_space,color_range:stream_side_data:stream_tags=stereo_"
        "mode " +
            video,
        folder.path());
  }

  [[nodiscard]] std::vector<std::string> files_in(const std::string& name) const {
    std::vector<std::string> files;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / name)) {
      if (!entry.is_directory()) {
        files.push_back(entry.path().lexically_relative(folder / name));
      }
    }
    std::ranges::sort(files);
    return files;
  }
};

}  // namespace stereofuse::test
