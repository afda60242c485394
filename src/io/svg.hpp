// The pieces of a chart in SVG: the page, text, marks, axes and frames. No MPI.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace rakes::io {

/// In units that make the text 7 pt when the page is 160 mm wide.
inline constexpr double page_width = 780;
/// Where the first panel starts, which leaves room for its labels.
inline constexpr double page_margin = 76;

/// Okabe and Ito's colours, without their vermilion, which marks what needs attention.
inline constexpr std::array curve_colours{"#0072b2", "#009e73", "#cc79a7",
                                          "#e69f00", "#56b4e9", "#555555"};
inline constexpr std::string_view dashed_style =
    R"(fill="none" stroke="#444" stroke-dasharray="5 3")";
/// Marks for a legend, as the steps of a path from their centre.
inline constexpr std::string_view dash = "m-8 0h16";
inline constexpr std::string_view swatch = "m-8-6h16v12h-16z";

/// A whole document. The title and the description may be any bytes, and are not drawn.
std::string svg_document(double height, std::string_view title, std::string_view description,
                         std::string_view markup);

/// Any bytes as the text of an XML element. What XML cannot hold becomes U+FFFD.
std::string xml_text(std::string_view bytes);

struct Point {
  double x = 0;
  double y = 0;
};

/// `markup` is XML already.
std::string svg_text(Point place, std::string_view markup, std::string_view attributes = "");
std::string svg_path(std::string_view steps, std::string_view attributes);
/// The steps of a path through the points.
std::string steps_through(const std::vector<Point>& points);

/// The steps of a shape whose centre is at this place.
std::string mark(Point place, std::string_view shape);
/// A mark with its label to the right.
std::string legend_entry(Point place, std::string_view shape, std::string_view style,
                         std::string_view label);

/// The nearest value for which the length of an axis cannot overflow.
double bounded(double value);
/// The least of 1, 2 or 5 times a power of ten that is at least this.
double round_step(double least);

/// Maps the values from `low` to `high` onto the page.
struct Axis {
  enum class Labels { numbers, whole_numbers, powers_of_ten };

  double low = 0;
  double high = 1;
  double start = 0;  ///< the place of `low`
  double end = 1;
  std::string title;  ///< XML
  Labels labels = Labels::numbers;

  double place(double value) const { return start + (value - low) / (high - low) * (end - start); }
  bool holds(double value) const { return low <= value && value <= high; }
};

/// A box with ticks, their labels and the axes' titles. An x axis with no title gets no labels.
std::string svg_frame(const Axis& x, const Axis& y);

}  // namespace rakes::io
