#include <array>

#include "cli/command.hpp"

namespace stereofuse::cli {

std::span<const CommandEntry> commands() {
  static constexpr auto table = std::to_array<CommandEntry>({
      {"match", "Match the views' colours and pack them into one 3D video or still",
       "stereofuse match left.mp4 right.mp4 -o video.mkv\n"
       "stereofuse match left.mp4 right.mp4 -o tv.mp4 --target tv\n"
       "stereofuse match left.jpg right.jpg -o look.jpg --layout anaglyph\n",
       make_match_command},
      {"check", "Find what makes a pair uncomfortable to watch, and say how to correct it",
       "stereofuse check left.mp4 right.mp4\n"
       "stereofuse check video.mkv --screen 55 --csv figures.csv\n",
       make_check_command},
      {"batch", "Find the takes of a whole shoot and work through them, here or on Slurm",
       "stereofuse batch left-card right-card -o videos --target tv\n"
       "stereofuse batch shoot.csv -o videos --dry-run\n"
       "stereofuse batch shoot -o videos --slurm --partition video --threads 8\n",
       make_batch_command},
      {"fuse", "Give one camera's detail another camera's colours",
       "stereofuse fuse --detail mono.mp4 --colour colour.mp4 -o fused.mkv\n"
       "stereofuse fuse --detail tele.jpg --colour wide.jpg -o fused.jpg\n",
       make_fuse_command},
      {"register", "Warp one picture or video onto another",
       "stereofuse register fixed.jpg moving.jpg -o warped.png --crop\n"
       "stereofuse register fixed.jpg moving.jpg -o warped.png --plot matches.png --json\n",
       make_register_command},
      {"compare", "Measure how far one picture or video is from another",
       "stereofuse compare truth.png result.png --heat-map heat.png\n"
       "stereofuse compare tele.jpg wide.jpg --register --csv figures.csv\n",
       make_compare_command},
      {"grade", "White-balance one picture or video, and apply a profile, LUTs and adjustments",
       "stereofuse grade clip.mp4 --wb auto -o balanced.mp4\n"
       "stereofuse grade log.mov --lut camera.cube --saturation 1.1 -o graded.mp4\n"
       "stereofuse grade photo.jpg --wb grey:120,80,40,40 -o photo.png\n",
       make_grade_command},
      {"calibrate", "Make a camera profile from a photographed colour chart",
       "stereofuse calibrate chart.jpg -o camera.json --plot found.png\n"
       "stereofuse calibrate chart.tif --reference measured.csv --grid 8x5 "
       "--corners 90,60,910,70,905,580,85,570 -o camera.json\n"
       "stereofuse calibrate --make-patches screens\n",
       make_calibrate_command},
      {"develop", "Develop a camera's RAW file into a picture",
       "stereofuse develop photo.CR2 -o photo.tif\n"
       "stereofuse develop photo.NEF -o photo.jpg --wb auto --highlights rebuild --exposure 0.7\n"
       "stereofuse develop dump.bin -o dump.png --cfa RGGB --raw-size 1920x1080 --raw-depth 10\n",
       make_develop_command},
      {"lut combine", "Merge LUTs into one that applies them in turn",
       "stereofuse lut combine log-to-709.cube look.cube -o monitor.cube\n",
       make_lut_combine_command},
      {"lut convert", "Change a LUT's format or size, and say what that loses",
       "stereofuse lut convert film.png -o film.cube --size 33\n"
       "stereofuse lut convert look.cube -o look.clf\n",
       make_lut_convert_command},
      {"lut info", "Say what a LUT file holds and does", "stereofuse lut info look.cube\n",
       make_lut_info_command},
      {"lut make", "Make a LUT from adjustments, a camera profile or two pictures",
       "stereofuse lut make -o warm.cube --temperature 5000 --contrast 1.1\n"
       "stereofuse lut make -o camera.cube --profile camera.json --size 65\n"
       "stereofuse lut make -o look.cube --before plain.tif --after graded.tif\n",
       make_lut_make_command},
      {"lut edit", "Adjust what a LUT gives",
       "stereofuse lut edit look.cube -o softer.cube --saturation 0.8\n"
       "stereofuse lut edit look.cube -o lifted.cube --node 0,0,0=0.02,0.02,0.03\n",
       make_lut_edit_command},
      {"lut view", "Draw what a LUT does to hues, greys and a photograph",
       "stereofuse lut view look.cube -o look.png --photo portrait.jpg\n"
       "stereofuse lut view -o trial.png --hue-map 90..150=60..120\n",
       make_lut_view_command},
      {"info", "Say what a file holds, and what has to be guessed about it",
       "stereofuse info left.mp4\n"
       "stereofuse info pair.mpo --json\n",
       make_info_command},
      {"sample", "Render two short clips to try the program on",
       "stereofuse sample demo\n"
       "stereofuse sample demo --size 1920x1080 --frames 300\n",
       make_sample_command},
  });
  return table;
}

}  // namespace stereofuse::cli
