#include <fmt/format.h>
#include <gmock/gmock.h>

#include <locale>

#include "core/error.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {
namespace {

using testing::HasSubstr;

/// Each of the files below takes `probe` to `answer`: they scale by 0.5, 1.5 and -0.25.
constexpr Rgb lut_probe{0.2F, 0.8F, 0.4F};
constexpr Rgb answer{0.1F, 1.2F, -0.1F};

const std::string entries =
    "0 0 0\n0.5 0 0\n0 1.5 0\n0.5 1.5 0\n0 0 -0.25\n0.5 0 -0.25\n0 1.5 -0.25\n0.5 1.5 -0.25\n";
const std::string cube = "LUT_3D_SIZE 2\n" + entries;
const std::string correction =
    "<ColorCorrection id=\"a\"><SOPNode><Slope>0.5 1.5 1</Slope><Offset>0 0 -0.5</Offset>"
    "<Power>1 1 1</Power></SOPNode></ColorCorrection>\n";
const std::string process_list =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ProcessList id=\"a\" compCLFversion=\"3\">\n"
    "<LUT3D inBitDepth=\"32f\" outBitDepth=\"32f\"><Array dim=\"2 2 2 3\">\n0 0 0\n0 0 -0.25\n"
    "0 1.5 0\n0 1.5 -0.25\n0.5 0 0\n0.5 0 -0.25\n0.5 1.5 0\n0.5 1.5 -0.25\n</Array></LUT3D>\n"
    "</ProcessList>\n";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char letter : replaced(ascii, "UTF-8", "UTF-16")) {
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  }
  return bytes;
}

std::string with_decimal_commas(const std::string& text) {
  return replaced(replaced(text, ".5", ",5"), ".25", ",25");
}

class LutReading : public testing::Test {
 protected:
  LutFile read(const std::string& name, const std::string& bytes,
               Interpolation interpolation = Interpolation::tetrahedral) const {
    folder.write(name, bytes);
    return read_lut_file(folder / name, interpolation);
  }

  void expect_maps(const std::string& name, const std::string& bytes, Rgb from = lut_probe,
                   Rgb to = answer) const {
    SCOPED_TRACE(name + ":\n" + bytes);
    try {
      const Rgb result = read(name, bytes).map(from);
      for (int c = 0; c < 3; ++c) {
        EXPECT_NEAR(result[c], to[c], 1e-5);
      }
    } catch (const FileError& error) {
      ADD_FAILURE() << error.what();
    }
  }

  void expect_refusal(const std::string& name, const std::string& bytes,
                      const std::string& cause) const {
    EXPECT_THAT([&] { read(name, bytes); }, testing::ThrowsMessage<FileError>(testing::AllOf(
                                                HasSubstr(name + ": "), HasSubstr(cause))));
  }

  ScratchFolder folder;
};

TEST_F(LutReading, EveryTextFormatInEveryEncoding) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"a.cube", cube},
      {"UPPER.CUBE", "LUT_1D_SIZE 2\n0 0 0\n0.5 1.5 -0.25\n"},
      {"a.itx", cube},
      {"a.csp", "CSPLUTV100\n3D\n\n2\n0 1\n0 1\n2\n0 1\n0 1\n2\n0 1\n0 1\n\n2 2 2\n" + entries},
      {"a.spi1d", "Version 1\nFrom 0 1\nLength 2\nComponents 3\n{\n0 0 0\n0.5 1.5 -0.25\n}\n"},
      {"a.spi3d",
       "SPILUT 1.0\n3 3\n2 2 2\n0 0 0 0 0 0\n0 0 1 0 0 -0.25\n0 1 0 0 1.5 0\n0 1 1 0 1.5 -0.25\n"
       "1 0 0 0.5 0 0\n1 0 1 0.5 0 -0.25\n1 1 0 0.5 1.5 0\n1 1 1 0.5 1.5 -0.25\n"},
      {"a.spimtx", "0.5 0 0 0\n0 1.5 0 0\n0 0 -0.25 0\n"},
      {"a.clf", process_list},
      {"a.ctf", replaced(process_list, "compCLFversion=\"3\"", "version=\"2\"")},
      {"$HOME 100%.cc", correction},
      {"a.ccc", "<ColorCorrectionCollection>" + correction + "</ColorCorrectionCollection>"},
      {"a.cdl",
       "<ColorDecisionList><ColorDecision>" + correction + "</ColorDecision></ColorDecisionList>"},
      {"a.look",
       "<?xml version=\"1.0\" ?>\n<look>\n<LUT>\n<size>\"2\"</size>\n<data>\"\n"
       "000000000000000000000000\n0000003F0000000000000000\n000000000000C03F00000000\n"
       "0000003F0000C03F00000000\n0000000000000000000080BE\n0000003F00000000000080BE\n"
       "000000000000C03F000080BE\n0000003F0000C03F000080BE\"\n</data>\n</LUT>\n</look>\n"}};
  for (const auto& [name, text] : files) {
    for (const std::string& bytes :
         {text, "\xEF\xBB\xBF" + text, utf16(replaced(text, "\n", "\r\n"), false),
          utf16(text, true), replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          with_decimal_commas(text), text.substr(0, text.find_last_not_of('\n') + 1)}) {
      expect_maps(name, bytes);
    }
  }
}

TEST_F(LutReading, CubesAsPeopleTypeThem) {
  for (const std::string& text :
       {replaced(cube, " ", "\t"), replaced(cube, "\n", "  # a note\n\n# 1 2 3\n  "),
        "lut_3d_size 2\ndomain_min 0 0 0\nDomain_Max 1,0 1,0 1,0\n" + entries,
        replaced(cube, " ", ", "), "LUT_3D_SIZE 2\n" + replaced(entries, " ", ","),
        replaced(with_decimal_commas(cube), " ", ";"), replaced(cube, "0.5", "+5E-1"),
        replaced(cube, "0.5", ".5"), replaced(cube, " ", "\u00A0"), cube + "TITLE last\n\x1A"}) {
    expect_maps("a.cube", text);
  }
}

TEST_F(LutReading, Titles) {
  for (const auto& [line, title] :
       std::vector<std::pair<std::string, std::string>>{{"TITLE \"Take #2\" # note", "Take #2"},
                                                        {"title \t2 warm looks ", "2 warm looks"},
                                                        {"BMD_TITLE Film", "Film"},
                                                        {"TITLE \"\"", ""},
                                                        {"TITLE \"Été\"", "Été"},
                                                        {"TITLE \xC9t\xE9 \x80\x81", "Été €?"}}) {
    EXPECT_EQ(read("a.cube", fmt::format("{}\n{}", line, cube)).title, title);
  }
}

TEST_F(LutReading, DomainsAndShapers) {
  expect_maps("a.cube", "DOMAIN_MIN -1 0 1\nDOMAIN_MAX 1 2 2\n" + cube, {-0.6F, 1.6F, 1.4F});
  expect_maps("a.cube", "LUT_3D_INPUT_RANGE 0 4\n" + cube, lut_probe * 4);
  expect_maps("a.cube", "LUT_1D_SIZE 3\nLUT_1D_INPUT_RANGE -1 1\n0 0 0\n1 2 3\n2 2 2\n",
              {-0.5F, 0.5F, 7}, {0.5F, 2, 2});
  const std::string shaped =
      "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 2\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 1 5\n"
      "1 1 1\n5 5 5\n" +
      entries;
  expect_maps("a.cube", shaped, lut_probe * 2);
  EXPECT_EQ(read("a.cube", shaped).map.lattice, 0);
  EXPECT_EQ(read("a.cube", cube).map.lattice, 2);
  EXPECT_EQ(read("a.clf", process_list).map.lattice, 2);

  const auto video = [](Rgb colour) { return (colour * 876 + Rgb::grey(64)) / 1023; };
  const std::string identity = "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n";
  expect_maps("a.cube", "LUT_IN_VIDEO_RANGE\n" + identity, lut_probe, video(lut_probe));
  expect_maps("a.cube", "LUT_OUT_VIDEO_RANGE\n" + identity, video(lut_probe), lut_probe);
}

TEST_F(LutReading, BothInterpolations) {
  const std::string white_corner =
      "LUT_3D_SIZE 2\n"
      "0 0 0\n0 0 0\n0 0 0\n0 0 0\n0 0 0\n0 0 0\n0 0 0\n1 1 1\n";
  for (const char* name : {"a.cube", "a.itx"}) {
    EXPECT_NEAR(read(name, white_corner).map(lut_probe).r, lut_probe.min(), 1e-6);
    EXPECT_NEAR(read(name, white_corner, Interpolation::trilinear).map(lut_probe).r,
                lut_probe.r * lut_probe.g * lut_probe.b, 1e-6);
  }
}

TEST_F(LutReading, AClfsOwnInterpolationHoldsUnlessAnotherIsAskedFor) {
  const std::string clf =
      R"(<ProcessList compCLFversion="3" id="a"><LUT3D inBitDepth="32f" outBitDepth="32f" )"
      R"(interpolation="trilinear"><Array dim="2 2 2 3">0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 )"
      "1 1 1</Array></LUT3D></ProcessList>";
  EXPECT_NEAR(read("a.clf", clf, Interpolation::automatic).map(Rgb::grey(0.5F)).r, 0.125, 1e-6);
  EXPECT_NEAR(read("a.clf", clf, Interpolation::tetrahedral).map(Rgb::grey(0.5F)).r, 0.5, 1e-6);
}

TEST_F(LutReading, DepthAndOrderOf3dl) {
  const auto table = [](int red, int green, int blue) {
    std::string text;
    for (int corner = 0; corner < 8; ++corner) {
      text +=
          fmt::format("{} {} {}\r\n", corner / 4 * red, corner / 2 % 2 * green, corner % 2 * blue);
    }
    return text;
  };
  const Rgb thirds = lut_probe * Rgb{1, 1.F / 3, 0};
  expect_maps("a.3dl", table(1023, 341, 0), lut_probe, thirds);
  expect_maps("a.3dl", utf16("# 12 bits\n" + table(4095, 1365, 0), false), lut_probe, thirds);
  expect_maps("a.3dl", table(65535, 21845, 0), lut_probe, thirds);
  expect_maps("a.3dl", "3DMESH\nMesh 0 12\n0 1023\n" + table(1365, 455, 0) + "LUT8\ngamma 1.0\n",
              lut_probe, thirds / 3);
  expect_maps("a.3dl", "0 0 341 1023\n" + table(1023, 1023, 1023), {0.2F, 0.5F, 1},
              {0, 1.F / 6, 1});
}

TEST_F(LutReading, FaultsGiveTheLineAndWhatWasExpected) {
  expect_refusal("a.cube", replaced(cube, "0.5 0 0\n", ""),
                 "line 8: found 7 entries, but LUT_3D_SIZE 2 needs 8");
  expect_refusal("a.cube", cube + entries, "line 10: found 16 entries, but LUT_3D_SIZE 2 needs 8");
  expect_refusal("a.cube", replaced(cube, "0.5 0 0", "0.5 0"),
                 "line 3: found 2 values, expected 3");
  for (const std::string word : {"nan", "NaN", "-inf", "1e99", "1.2.3"}) {
    expect_refusal("a.cube", replaced(cube, "0.5", word),
                   "line 3: found '" + word + "', expected a finite number");
  }
  for (const std::string size : {"257", "1", "-3", "2.5", "99999999999"}) {
    expect_refusal("a.cube", "\nLUT_3D_SIZE " + size,
                   "line 2: found '" + size + "', expected a whole number from 2 to 256");
  }
  expect_refusal("a.cube", "LUT_1D_SIZE 65537", "from 2 to 65536");
  expect_refusal("a.cube", "", "expected LUT_3D_SIZE or LUT_1D_SIZE");
  expect_refusal("a.cube", entries, "line 1: found '0', expected LUT_3D_SIZE");
  expect_refusal("a.cube", cube + cube, "line 10: found LUT_3D_SIZE a second time");
  expect_refusal("a.cube", "DOMAIN_MAX 1 0 1\n" + cube, "line 1: found inputs from 0 to 0");
  expect_refusal("a.cube", "LUT_2D_SIZE 4\n", "line 1: found 'LUT_2D_SIZE'");
  expect_refusal("a.3dl", "0 256 512 768 1023\n0 0 0\n",
                 "line 2: found 1 entries, but a table of 5 points needs 125");
  expect_refusal("a.3dl", "0 0 0\n0 nan 0\n", "line 2: found 'nan'");
  expect_refusal("a.itx", replaced(cube, "0.5", "nan"), "line 3: found 'nan'");
  expect_refusal("a.clf", replaced(process_list, "0.5 0 0\n", ""), "found 21");
  expect_refusal("a.txt", cube, "no LUT format");
}

TEST_F(LutReading, SaysWhichOfSeveralCorrectionsIsUsed) {
  const std::string two = "<ColorCorrectionCollection>" + correction +
                          replaced(replaced(correction, "\"a\"", "\"b\""), "1.5", "3") +
                          "</ColorCorrectionCollection>";
  expect_maps("a.ccc", two);
  EXPECT_THAT(read("a.ccc", two).warnings, testing::ElementsAre(HasSubstr("2 corrections")));
}

TEST_F(LutReading, NumbersIgnoreTheLocale) {
  struct Commas : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new Commas));
  expect_maps("a.cube", cube);
  expect_maps("a.clf", process_list);
  expect_maps("a.cc", correction);
  expect_maps("a.itx", cube);
  for (const char* name : {"b.cube", "b.clf", "b.cc"}) {
    PendingFile file(folder / name, IfExists::refuse);
    if (file.target().extension() == ".cc") {
      append_cdl(file, {.slope = {0.5F, 1, 1}}, "");
    } else {
      append_lut(file, Lut3d(3), "");
    }
    file.commit();
    EXPECT_THAT(folder.read(name), HasSubstr("0.5"));
  }
  std::locale::global(before);
}

}  // namespace
}  // namespace stereofuse::test
