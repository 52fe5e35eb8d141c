#include "pipeline/io/lut/lut_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibration/lut/clf_format.hpp"
#include "calibration/lut/cube_format.hpp"
#include "calibration/lut/flame_format.hpp"
#include "calibration/lut/ocio_formats.hpp"
#include "core/error.hpp"
#include "core/files/text_file.hpp"
#include "core/text/spreadsheet.hpp"
#include "pipeline/io/lut/hald_image.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse {
namespace {

/// Room for the largest table at six decimals.
constexpr std::size_t max_file_bytes = std::size_t{512} << 20;

enum class TableFormat { cube, flame, clf, hald };

/// In lower case, without its dot.
std::string bare_extension(const std::filesystem::path& name) {
  return heading_key(name.extension().string());
}

std::optional<TableFormat> table_format_of(const std::filesystem::path& name) {
  const std::string extension = bare_extension(name);
  if (extension == "cube") {
    return TableFormat::cube;
  }
  if (extension == "3dl") {
    return TableFormat::flame;
  }
  if (extension == "clf") {
    return TableFormat::clf;
  }
  if (extension == "png" || extension == "tif" || extension == "tiff") {
    return TableFormat::hald;
  }
  return std::nullopt;
}

TableFormat written_format(const std::filesystem::path& name) {
  if (const std::optional<TableFormat> format = table_format_of(name)) {
    return *format;
  }
  throw UsageError(fmt::format(
      "{}: a LUT's name must end in .cube, .3dl or .clf, or for a Hald image in .png or .tif",
      name.string()));
}

LutFile described(std::string format, LutTables tables, Interpolation interpolation) {
  LutFile lut{.format = std::move(format),
              .title = tables.title,
              .domain = tables.curves.empty() ? tables.cube_domain : tables.curves_domain};
  if (!tables.curves.empty()) {
    lut.steps.push_back({LutStep::Kind::curves, static_cast<int>(tables.curves.size())});
  }
  if (tables.cube) {
    lut.steps.push_back({LutStep::Kind::cube, tables.cube->size()});
  }
  lut.map = colour_map(std::move(tables), interpolation);
  return lut;
}

std::string text_of(const std::filesystem::path& file) {
  std::string text = decode_text_or_windows_1252(read_file_bytes(file, max_file_bytes), file);
  // Text that was copied from a web page has no-break spaces.
  constexpr std::string_view no_break = "\u00A0";
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_no_break = std::string_view(text).substr(at).starts_with(no_break);
    text[kept++] = is_no_break ? ' ' : text[at];
    at += is_no_break ? 1 : 0;
  }
  text.resize(kept);
  return text;
}

bool is_finite(Rgb colour) {
  return std::isfinite(colour.r) && std::isfinite(colour.g) && std::isfinite(colour.b);
}

}  // namespace

LutFile read_lut_file(const std::filesystem::path& file, Interpolation interpolation,
                      const JobControl& control) {
  const std::optional<TableFormat> format = table_format_of(file);
  if (format == TableFormat::cube) {
    return described("Cube", parse_cube(text_of(file), file), interpolation);
  }
  if (format == TableFormat::flame) {
    return described("3DL", parse_3dl(text_of(file), file), interpolation);
  }
  if (is_picture_name(file)) {
    return described("Hald image", {.cube = read_hald(file)}, interpolation);
  }
  LutFile lut = read_with_ocio(file, bare_extension(file), read_file_bytes(file, max_file_bytes),
                               interpolation);
  for (const std::string& warning : lut.warnings) {
    control.warn(warning);
  }
  return lut;
}

void check_lut_name(const std::filesystem::path& name) {
  written_format(name);
}

bool is_hald_name(const std::filesystem::path& name) {
  return table_format_of(name) == TableFormat::hald;
}

int storable_lut_size(const std::filesystem::path& name, int size) {
  switch (written_format(name)) {
    case TableFormat::flame:
      // Other readers take an input line of three numbers or fewer for an entry.
      return size < 4 ? 5 : size;
    case TableFormat::clf:
      return std::min(size, max_portable_lut_size);
    case TableFormat::hald:
      return hald_size_for(size);
    case TableFormat::cube:
      break;
  }
  return size;
}

Lut3d as_stored(const std::filesystem::path& name, const Lut3d& lut) {
  const int size = storable_lut_size(name, lut.size());
  Lut3d sized = size == lut.size() ? lut : Lut3d::sampling(size, std::cref(lut));
  const TableFormat format = written_format(name);
  if (format == TableFormat::cube || format == TableFormat::clf) {
    return sized;
  }
  const float top = format == TableFormat::flame ? max_3dl_code : max_hald_code;
  auto node = sized.red_fastest_nodes().begin();
  return Lut3d::sampling(size, [&](Rgb) {
    return each_channel(clamp_unit(*node++),
                        [&](float value) { return std::round(value * top) / top; });
  });
}

void append_lut(PendingFile& file, const Lut3d& lut, std::string_view title) {
  if (!std::ranges::all_of(lut.red_fastest_nodes(), is_finite)) {
    throw FileError(file.target(), "the table would hold a value that is not a finite number");
  }
  const Lut3d stored = as_stored(file.target(), lut);
  switch (written_format(file.target())) {
    case TableFormat::cube:
      append_text(file, cube_text(stored, title));
      break;
    case TableFormat::flame:
      append_text(file, text_of_3dl(stored, title));
      break;
    case TableFormat::clf:
      append_text(file, clf_text(stored, title));
      break;
    case TableFormat::hald:
      append_hald(file, stored);
      break;
  }
}

void check_cdl_name(const std::filesystem::path& name) {
  if (!is_cdl_extension(bare_extension(name))) {
    throw UsageError(fmt::format("{}: a CDL's name must end in .cdl, .cc or .ccc", name.string()));
  }
}

void append_cdl(PendingFile& file, const Cdl& cdl, std::string_view id) {
  check_cdl_name(file.target());
  append_text(file, cdl_text(cdl, id, bare_extension(file.target())));
}

}  // namespace stereofuse
