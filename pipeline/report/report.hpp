#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/colour/lab.hpp"
#include "core/image/geometry.hpp"
#include "pipeline/report/judgement.hpp"
#include "pipeline/report/plot_line.hpp"

// What a page says, whichever job it is about. All text is plain.

namespace stereofuse::report {

struct Figure {
  std::string label;
  std::string before;  ///< Empty for what has only one value.
  std::string value;
  std::string unit;
  std::string note;
  Tone tone = Tone::plain;
};

struct TimeSpan {
  double start = 0;
  double end = 0;
};

struct Series {
  std::string name;
  std::vector<PlotPoint> points;
  bool is_before = false;
};

struct Plot {
  std::string title;
  std::string unit;
  std::vector<Series> series;
  std::vector<double> limits;
  std::vector<TimeSpan> faults;
  Tone fault_tone = Tone::bad;
  /// For bars with these names, one for each point, in place of a line over time.
  std::vector<std::string> bars;
};

struct Picture {
  std::string label;
  Size size;
  std::vector<std::uint8_t> jpeg;
  std::vector<std::uint8_t> thumbnail;  ///< A JPEG too.
};

/// One picture, or two with a wipe between them.
struct Panel {
  std::string title;
  Picture first;
  std::optional<Picture> second;
  bool is_heat_map = false;
};

/// A colour as it was, as it became, and as it should be.
struct Swatch {
  std::string name;
  Lab before;
  std::optional<Lab> after;
  Lab target;
};

struct Swatches {
  std::string title;
  std::string subject;  ///< Whose colours `before` and `after` are.
  std::string target;
  std::vector<Swatch> rows;
};

struct Moment {
  std::string title;
  std::vector<std::string> distinctions;  ///< What it is the worst moment for.
  std::string caption;
  std::vector<Panel> panels;
  Swatches swatches;
};

struct Table {
  std::string title;
  std::vector<std::string> heads;
  std::vector<std::vector<std::string>> rows;
};

struct Report {
  std::string job;
  std::vector<std::string> sources;
  Tone tone = Tone::unknown;
  std::string verdict;
  std::string explanation;
  std::vector<Figure> figures;
  std::vector<Finding> findings;
  double seconds = 0;
  std::vector<double> cuts;  ///< In seconds.
  std::vector<Plot> plots;
  std::string moments_note;
  std::vector<Moment> moments;
  std::vector<Table> tables;
};

}  // namespace stereofuse::report
