#include "calibration/lut/ocio_formats.hpp"

#include <OpenColorIO/OpenColorIO.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "calibration/lut/table_lines.hpp"
#include "calibration/lut/tidy_text.hpp"
#include "core/error.hpp"
#include "core/files/file_descriptor.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

namespace ocio = OCIO_NAMESPACE;

/// OpenColorIO 2.1 reads only from a named file. A copy also keeps it from expanding a `$` in the
/// user's own name.
class TemporaryCopy {
 public:
  TemporaryCopy(std::string_view bytes, const std::string& extension)
      : name_(std::filesystem::temp_directory_path() / ("stereofuse-XXXXXX." + extension)) {
    const int descriptor = mkstemps(name_.data(), static_cast<int>(extension.size()) + 1);
    if (descriptor < 0) {
      throw write_error(name_, errno);
    }
    close(descriptor);
    std::ofstream copy(name_, std::ios::binary);
    copy << bytes;
    copy.close();
    if (!copy) {
      const int cause = errno;
      unlink(name_.c_str());
      throw write_error(name_, cause);
    }
  }
  TemporaryCopy(const TemporaryCopy&) = delete;
  TemporaryCopy& operator=(const TemporaryCopy&) = delete;
  ~TemporaryCopy() {
    unlink(name_.c_str());
    ocio::ClearAllCaches();
  }

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string name_;
};

/// OpenColorIO's names for the formats with this extension, or nothing.
std::string format_name(const std::string& extension) {
  std::string names;
  for (int i = 0; i < ocio::FileTransform::GetNumFormats(); ++i) {
    if (extension == ocio::FileTransform::GetFormatExtensionByIndex(i)) {
      names.append(names.empty() ? "" : " or ")
          .append(ocio::FileTransform::GetFormatNameByIndex(i));
    }
  }
  return names;
}

/// OpenColorIO's message on one line, without its preamble or the name of our copy.
std::string cause_in(std::string message, const std::string& copy, const std::string& name) {
  // Some of its readers reserve room for a stated size before they check it.
  if (message.find("vector::") != std::string::npos ||
      message.find("bad_alloc") != std::string::npos) {
    return "the size that it states is past the limit of 129 points a side for this format";
  }
  constexpr std::string_view preamble_end = "failed with: ";
  if (const std::size_t at = message.find(preamble_end); at != std::string::npos) {
    message.erase(0, at + preamble_end.size());
  }
  for (std::size_t at = 0; (at = message.find(copy, at)) != std::string::npos; at += name.size()) {
    message.replace(at, copy.size(), name);
  }
  std::ranges::replace(message, '\n', ' ');
  return message.substr(0, message.find_last_not_of(' ') + 1);
}

LutStep step_of(const ocio::Transform& transform) {
  switch (transform.getTransformType()) {
    case ocio::TRANSFORM_TYPE_LUT1D:
      return {LutStep::Kind::curves,
              static_cast<int>(dynamic_cast<const ocio::Lut1DTransform&>(transform).getLength())};
    case ocio::TRANSFORM_TYPE_LUT3D:
      return {LutStep::Kind::cube,
              static_cast<int>(dynamic_cast<const ocio::Lut3DTransform&>(transform).getGridSize())};
    case ocio::TRANSFORM_TYPE_MATRIX:
      return {LutStep::Kind::matrix};
    case ocio::TRANSFORM_TYPE_RANGE:
      return {LutStep::Kind::range};
    case ocio::TRANSFORM_TYPE_CDL:
      return {LutStep::Kind::cdl};
    default:
      return {LutStep::Kind::formula};
  }
}

ColourMap map_of(const ocio::Processor& processor) {
  return {[cpu = processor.getOptimizedCPUProcessor(ocio::OPTIMIZATION_LOSSLESS)](Rgb colour) {
    std::array pixel{colour.r, colour.g, colour.b};
    cpu->applyRGB(pixel.data());
    return each_channel({pixel[0], pixel[1], pixel[2]}, [](float value) {
      return std::isnan(value) ? 0 : std::clamp(value, -max_lut_value, max_lut_value);
    });
  }};
}

/// The first of a file's corrections. It is not asked for as number 0, since another may be named
/// so.
LutFile load_first_correction(const std::string& path, const std::filesystem::path& name) {
  const ocio::GroupTransformRcPtr group = ocio::CDLTransform::CreateGroupFromFile(path.c_str());
  const int count = group->getNumTransforms();
  if (count == 0) {
    throw FileError(name, "found no ColorCorrection, expected one");
  }
  const auto& first = dynamic_cast<const ocio::CDLTransform&>(*group->getTransform(0));
  LutFile lut{.map = map_of(*ocio::Config::CreateRaw()->getProcessor(group->getTransform(0))),
              .title = plain_title(first.getID()),
              .steps = {{LutStep::Kind::cdl}}};
  if (count > 1) {
    lut.warnings.push_back(
        fmt::format("{} holds {} corrections; the first is used", name.string(), count));
  }
  return lut;
}

LutFile load(const std::string& path, Interpolation interpolation) {
  const ocio::Interpolation between_nodes =
      interpolation == Interpolation::trilinear ? ocio::INTERP_LINEAR : ocio::INTERP_BEST;
  const ocio::ConstConfigRcPtr config = ocio::Config::CreateRaw();
  const ocio::FileTransformRcPtr source = ocio::FileTransform::Create();
  source->setSrc(path.c_str());
  source->setInterpolation(between_nodes);
  const ocio::GroupTransformRcPtr group = config->getProcessor(source)->createGroupTransform();

  LutFile lut{.title = plain_title(group->getFormatMetadata().getName())};
  for (int i = 0; i < group->getNumTransforms(); ++i) {
    const ocio::TransformRcPtr& transform = group->getTransform(i);
    lut.steps.push_back(step_of(*transform));
    // A CLF may name an interpolation of its own, which would win over the user's.
    if (const auto cube = ocio::DynamicPtrCast<ocio::Lut3DTransform>(transform);
        cube && (interpolation != Interpolation::automatic ||
                 cube->getInterpolation() != ocio::INTERP_LINEAR)) {
      cube->setInterpolation(between_nodes);
    }
  }
  lut.map = map_of(*config->getProcessor(group));
  if (lut.steps.size() == 1 && lut.steps[0].kind == LutStep::Kind::cube) {
    lut.map.lattice = lut.steps[0].size;
  }
  return lut;
}

std::array<double, 3> doubles(Rgb colour) {
  return {colour.r, colour.g, colour.b};
}

}  // namespace

bool is_cdl_extension(const std::string& extension) {
  return extension == "cdl" || extension == "cc" || extension == "ccc";
}

LutFile read_with_ocio(const std::filesystem::path& file, const std::string& extension,
                       std::string_view bytes, Interpolation interpolation) {
  const std::string format = format_name(extension);
  if (format.empty()) {
    throw FileError(file,
                    "its extension is that of no LUT format; expected .cube, .3dl, .clf, .cdl, a "
                    "Hald image, or another that OpenColorIO reads");
  }
  const bool is_icc = extension == "icc" || extension == "icm" || extension == "pf";
  const TemporaryCopy copy(
      is_icc ? std::string(bytes) : tidy_lut_text(decode_text_or_windows_1252(bytes, file), file),
      extension);
  try {
    LutFile lut = is_cdl_extension(extension) ? load_first_correction(copy.name(), file)
                                              : load(copy.name(), interpolation);
    lut.format = format;
    return lut;
  } catch (const ocio::Exception& error) {
    throw FileError(file, cause_in(error.what(), copy.name(), file.filename().string()));
  }
}

std::string cdl_text(const Cdl& cdl, std::string_view id, const std::string& extension) {
  const ocio::CDLTransformRcPtr correction = ocio::CDLTransform::Create();
  correction->setID(plain_title(id).c_str());
  correction->setSlope(doubles(cdl.slope).data());
  correction->setOffset(doubles(cdl.offset).data());
  correction->setPower(doubles(cdl.power).data());
  correction->setSat(cdl.saturation);
  const ocio::GroupTransformRcPtr group = ocio::GroupTransform::Create();
  group->appendTransform(correction);
  std::ostringstream text;
  text.imbue(std::locale::classic());
  try {
    correction->validate();
    group->write(ocio::Config::CreateRaw(), format_name(extension).c_str(), text);
  } catch (const ocio::Exception& error) {
    throw Error(fmt::format("cannot write a .{} file: {}", extension, error.what()));
  }
  return text.str();
}

}  // namespace stereofuse
