#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "tests/support/picture_bytes.hpp"
#include "video/metadata/nal_layers.hpp"
#include "video/metadata/picture_metadata.hpp"

namespace stereofuse::test {
namespace {

using namespace std::string_literals;

/// Checks a property on the same few hundred cases every time.
template <typename Property>
void check_property(const Property& property) {
  rc::detail::TestParams params;
  params.seed = 20'250'301;
  params.maxSuccess = 500;
  const rc::detail::TestResult result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

std::string bare_jpeg(const std::string& scan = "") {
  return "\xFF\xD8\xFF\xDA"s + scan;
}

ByteOrder any_order() {
  return *rc::gen::element(ByteOrder::big, ByteOrder::little);
}

PictureMetadata metadata_of(const std::string& file) {
  return read_picture_metadata(view_of(file));
}

TEST(PictureMetadata, TheIndexLeadsToEveryPictureWhateverTheyHold) {
  check_property([] {
    std::vector<MpoPicture> pictures(*rc::gen::inRange(2, 9));
    for (MpoPicture& picture : pictures) {
      // A search for start markers would stumble on this scan.
      picture = {bare_jpeg("\xFF\xD8\xFF\xE1" + *rc::gen::arbitrary<std::string>()),
                 *rc::gen::element(0x020002U, 0x010001U), *rc::gen::arbitrary<std::uint32_t>()};
    }
    const std::string file = mpo_of(pictures, any_order(), *rc::gen::inRange(0, 40));
    const std::vector<IndexedPicture> index = metadata_of(file).index;
    RC_ASSERT(index.size() == pictures.size());
    for (std::size_t n = 0; n < index.size(); ++n) {
      RC_ASSERT((index[n].kind == IndexedPicture::Kind::viewpoint) ==
                (pictures[n].type == 0x020002));
      RC_ASSERT(metadata_of(file.substr(index[n].offset)).viewpoint_number.value() ==
                pictures[n].viewpoint_number);
    }
  });
}

TEST(PictureMetadata, OrientationIsReadInEitherByteOrderBehindAnySegment) {
  check_property([] {
    const int code = *rc::gen::inRange(0, 12);
    const std::string file =
        with_segment(with_exif(bare_jpeg(), exif_with_orientation(code, any_order())),
                     *rc::gen::inRange(0xE0, 0xF0), *rc::gen::arbitrary<std::string>());
    const Orientation found = metadata_of(file).orientation;
    RC_ASSERT(found.transpose == (code >= 5 && code <= 8));
    RC_ASSERT(found.mirror_x == (code == 2 || code == 3 || code == 6 || code == 7));
    RC_ASSERT(found.mirror_y == (code == 3 || code == 4 || code == 7 || code == 8));
  });
}

TEST(PictureMetadata, DamageNeverThrowsNorGivesAnAbsurdParallax) {
  check_property([] {
    const std::string exif =
        *rc::gen::element(exif_with_fujifilm_parallax(250), exif_with_nintendo_parallax(-10));
    std::string file = mpo_of({{with_exif(bare_jpeg(), exif)}, {bare_jpeg()}}, any_order());
    const auto any_position = rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, file.size()));
    for (const char byte : *rc::gen::scale(0.1, rc::gen::arbitrary<std::vector<char>>())) {
      file[*any_position] = byte;
    }
    file.resize(*rc::gen::arbitrary<bool>() ? *any_position : file.size());
    RC_ASSERT(std::abs(metadata_of(file).parallax) <= 0.4);
  });
}

TEST(PictureMetadata, ReadsBothMakersParallax) {
  EXPECT_NEAR(metadata_of(with_exif(bare_jpeg(), exif_with_fujifilm_parallax(-250))).parallax,
              -0.025, 1e-9);
  EXPECT_NEAR(metadata_of(with_exif(bare_jpeg(), exif_with_nintendo_parallax(-16))).parallax, -0.05,
              1e-9);
}

TEST(PictureMetadata, ReadsOrientationFromTiffAndWebp) {
  const std::string exif = exif_with_orientation(3, ByteOrder::little);
  const auto length = static_cast<std::uint32_t>(exif.size());
  const Orientation half_turn{false, true, true};
  EXPECT_EQ(metadata_of(exif).orientation, half_turn);
  EXPECT_EQ(
      metadata_of("RIFF....WEBPVP8 \1\0\0\0..EXIF"s + encoded(length, 4, ByteOrder::little) + exif)
          .orientation,
      half_turn);
}

TEST(PictureMetadata, ReadsAJpsDescriptor) {
  const std::string file = with_segment(bare_jpeg(), 0xE3, "_JPSJPS_\0\4\0\5\3\1"s);
  EXPECT_EQ(metadata_of(file).packing,
            (EyePacking{EyePacking::Arrangement::top_bottom, EyePacking::Squeeze::half, false}));
}

TEST(NalLayers, FindsASecondLayerWhereverItIsInAPacket) {
  check_property([] {
    const bool hevc = *rc::gen::arbitrary<bool>();
    const bool start_codes = *rc::gen::arbitrary<bool>();
    const auto layers = *rc::gen::arbitrary<std::vector<bool>>();
    std::string packet;
    for (const bool second : layers) {
      const std::string header =
          hevc ? (second ? "\x02\x09" : "\x02\x01") : (second ? "\x74\x40" : "\x41\x9A");
      const std::string unit = header + std::string(*rc::gen::inRange(0, 300), '\x74');
      packet += encoded(start_codes ? 1 : static_cast<std::uint32_t>(unit.size()), 4) + unit;
    }
    const std::string configuration = start_codes ? "" : "\1" + std::string(22, '\xFF');
    RC_ASSERT(has_second_layer(hevc ? NalCodec::hevc : NalCodec::h264, view_of(configuration),
                               view_of(packet)) == (std::ranges::count(layers, true) > 0));
  });
}

}  // namespace
}  // namespace stereofuse::test
