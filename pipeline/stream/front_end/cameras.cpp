#include "pipeline/stream/front_end/cameras.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "calibration/profile/profile_file.hpp"
#include "core/text/phrases.hpp"
#include "video/output/formats.hpp"

namespace stereofuse {
namespace {

using Files = std::span<const std::filesystem::path>;

/// RAW files get their white balance while they are developed.
InputOptions balanced(InputOptions input, const FrontEndOptions& front_end) {
  input.raw.white_balance = front_end.white_balance;
  return input;
}

/// Adds one file's map to every chain, or each file's to its own. An empty name adds nothing.
template <typename Read>
void add_to_chains(std::vector<ColourChain>& chains, Files files, std::string_view kind,
                   Read read) {
  if (files.size() > 1 && files.size() != chains.size()) {
    throw UsageError(fmt::format("there are {} {} for {}; give one for all, or one for each",
                                 files.size(), kind, counted(chains.size(), "view")));
  }
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!files[i].empty()) {
      const ColourMap map = read(files[i]);
      for (ColourChain& chain : files.size() == 1 ? chains : std::span(chains).subspan(i, 1)) {
        chain.push_back(map);
      }
    }
  }
}

/// A profile takes and gives ordinary SDR in sRGB's primaries.
void read_as_sdr(ViewInfo& info) {
  const PixelFormat sdr = as_sdr(info.format);
  info.format.primaries = sdr.primaries;
  if (info.format.transfer != Transfer::srgb) {
    info.format = sdr;
  }
  info.mastering_display.reset();
  info.content_light.reset();
}

Cameras with_chains(std::vector<View> views, const FrontEndOptions& options,
                    const JobControl& control) {
  std::vector<ColourChain> chains(views.size());
  add_to_chains(chains, options.profiles, "profiles",
                [](const std::filesystem::path& file) { return ColourMap{read_profile(file)}; });
  add_to_chains(chains, options.input_luts, "input LUTs", [&](const std::filesystem::path& file) {
    return load_look({{file}, options.look.interpolation}, control).front();
  });
  const std::vector<std::filesystem::path> look_files = files_of(options.look);
  for (View& view : views) {
    for (const Files files :
         {Files(options.profiles), Files(options.input_luts), Files(look_files)}) {
      std::ranges::copy_if(files, std::back_inserter(view.files),
                           [](const std::filesystem::path& file) { return !file.empty(); });
    }
    if (!options.profiles.empty()) {
      read_as_sdr(view.info);
    }
    if (view.info.format.is_hdr() && (!options.input_luts.empty() || !look_files.empty())) {
      control.note(view.name +
                   " is HDR, and a LUT changes no tag; for one that gives SDR, add "
                   "--input-transfer bt709 --input-primaries bt709");
    }
  }
  return {std::move(views), std::move(chains), load_look(options.look, control),
          options.white_balance};
}

}  // namespace

Cameras open_cameras(const InputOptions& input, const FrontEndOptions& front_end,
                     const JobControl& control) {
  return with_chains(find_views(balanced(input, front_end), control), front_end, control);
}

Cameras open_for_grading(const InputOptions& input, const FrontEndOptions& front_end,
                         const JobControl& control) {
  Cameras cameras =
      with_chains(open_views(balanced(input, front_end), control), front_end, control);
  const ColourChain look = std::exchange(cameras.look, {});
  for (ColourChain& chain : cameras.chains) {
    chain.insert(chain.end(), look.begin(), look.end());
  }
  return cameras;
}

}  // namespace stereofuse
