#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "core/error.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/jobs/lut/convert_lut.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr Rgb written_probe{0.2F, 0.8F, 0.4F};

/// Linear, so that a table of any size holds it, and too dark for its depth to be guessed.
Rgb dark_mix(Rgb colour) {
  return {0.4F * colour.g, 0.1F * colour.r + 0.2F * colour.b, 0.3F * colour.r};
}

void expect_near(Rgb found, Rgb wanted, float tolerance) {
  for (int c = 0; c < 3; ++c) {
    EXPECT_NEAR(found[c], wanted[c], tolerance);
  }
}

class LutWriting : public testing::Test {
 protected:
  void write(const char* name, const Lut3d& lut, std::string_view title = "") const {
    PendingFile file(folder / name, IfExists::replace);
    append_lut(file, lut, title);
    file.commit();
  }

  [[nodiscard]] LutFile read(const char* name) const {
    return read_lut_file(folder / name, Interpolation::tetrahedral);
  }

  ConvertLutResult convert(const char* input, const char* output, std::optional<int> size = {}) {
    warnings.clear();
    return convert_lut(
        {.inputs = {folder / input}, .output = folder / output, .size = size, .overwrite = true},
        {.on_message = [&](const Message& message) { warnings.push_back(message.text); }});
  }

  ScratchFolder folder;
  std::vector<std::string> warnings;
};

TEST_F(LutWriting, EveryFormatIsReadBack) {
  for (const char* name : {"a.cube", "a.3dl", "a.clf", "a.png", "a.TIF"}) {
    for (const int size : {2, 4, 9}) {
      SCOPED_TRACE(name + std::to_string(size));
      write(name, Lut3d::sampling(size, dark_mix));
      expect_near(read(name).map(written_probe), dark_mix(written_probe), 2e-4F);
      EXPECT_EQ(read(name).map.lattice, storable_lut_size(name, size));
    }
  }
  EXPECT_THROW(check_lut_name("a.jpg"), UsageError);
  EXPECT_THROW(write("b.cube", Lut3d::sampling(2, [](Rgb) { return Rgb::grey(NAN); })), FileError);
}

TEST_F(LutWriting, FfmpegReadsOurFilesAndWeItsHaldImages) {
  const std::string source = "ffmpeg -v error -f lavfi -i color=0x33CC66:2x2,format=rgb24";
  const std::string sink = " -frames 1 -f rawvideo -pix_fmt rgb24 -";
  const std::string title = "\"\nLUT_3D_SIZE 5 " + std::string(600, '1');
  const auto expect_mixed = [&](const std::string& line) {
    const std::string pixels = output_of(line, folder.path());
    ASSERT_EQ(pixels.size(), 12);
    const auto code = [&](int c) { return static_cast<float>(pixels[c] & 0xFF); };
    expect_near({code(0), code(1), code(2)}, dark_mix(written_probe) * 255, 1.5F);
  };
  for (const char* name : {"a.cube", "a.3dl"}) {
    write(name, Lut3d::sampling(17, dark_mix), title);
    expect_mixed(fmt::format("{} -vf lut3d={}{}", source, name, sink));
  }
  write("a.png", Lut3d::sampling(4, dark_mix));
  expect_mixed(source + " -i a.png -lavfi haldclut" + sink);

  output_of("ffmpeg -v error -f lavfi -i haldclutsrc=2 -frames 1 theirs.png", folder.path());
  expect_near(read("theirs.png").map(written_probe), written_probe, 1e-6F);
  output_of("ffmpeg -v error -i theirs.png -s 10x8 photo.png", folder.path());
  EXPECT_THAT([&] { return read("photo.png"); },
              testing::ThrowsMessage<FileError>(HasSubstr("found 10x8 pixels, expected a Hald")));
}

TEST_F(LutWriting, ATitleStaysText) {
  for (const char* name : {"a.cube", "a.3dl", "a.clf"}) {
    write(name, Lut3d(5), "<b> & \"\xE9\"\r\n0 1,5 nan #");
    EXPECT_EQ(read(name).title, "<b> & 'é'  0 1,5 nan #") << name;
  }
}

TEST_F(LutWriting, ACdlIsReadBackAsItIsApplied) {
  const Cdl cdl{{1.1F, 1.4F, 0.9F}, {-0.3F, 0.02F, 0.1F}, {1.2F, 0.8F, 1.5F}, 0.7F};
  for (const char* name : {"a.cdl", "a.cc", "a.ccc"}) {
    PendingFile file(folder / name, IfExists::refuse);
    append_cdl(file, cdl, "<left> & \"right\"");
    file.commit();
    expect_near(read(name).map(written_probe), cdl(written_probe), 1e-5F);
  }
  EXPECT_THROW(check_cdl_name("a.cube"), UsageError);
}

TEST_F(LutWriting, AConversionSaysWhatItLoses) {
  write("bent.cube", Lut3d::sampling(9, [](Rgb colour) { return colour * colour; }));
  EXPECT_EQ(convert("bent.cube", "a.clf").size, 9);
  EXPECT_LT(convert("bent.cube", "a.3dl", 17).error.largest, 0.05);
  EXPECT_THAT(warnings, ElementsAre());

  // A chord over the whole range misses the square by a quarter.
  EXPECT_NEAR(convert("bent.cube", "a.cube", 2).error.largest, 255 / 4.0, 0.1);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("resampling to 2 points moves colours by up to 63")));

  folder.write("wide.cube", "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 2\n0 0 0\n2 2 2\n");
  EXPECT_EQ(convert("wide.cube", "a.cube").size, 33);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("takes inputs from 0 to 1 only")));

  write("bright.cube", Lut3d::sampling(5, [](Rgb colour) { return colour * 2; }));
  EXPECT_FALSE(convert("bright.cube", "a.clf").outputs_clipped);
  EXPECT_TRUE(convert("bright.cube", "a.3dl").outputs_clipped);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("above 1 are clipped")));
}

}  // namespace
}  // namespace stereofuse::test
