#include "io/amplification_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/contours.hpp"
#include "io/svg.hpp"

namespace rakes::io {
namespace {

constexpr double page_height = 440;
constexpr double top = 20;
constexpr double bottom = 390;
constexpr double left = page_margin;
constexpr double right = 610;

constexpr std::string_view doubt_style = R"(fill="none" stroke="#d55e00" stroke-width="1.1")";
constexpr std::string_view value_style = R"(fill="black" stroke="white" stroke-width="0.6")";

// Marks, as the steps of a path from their centre.
constexpr std::string_view small_dot = "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0z";
constexpr std::string_view dot = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z";
constexpr std::string_view cross = "m-3-3l6 6m0-6l-6 6";

std::string line_style(std::string_view colour) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="1.5" stroke-linejoin="round")",
                     colour);
}

/// A panel, with its legend to the right.
class Figure {
 public:
  void draw(const std::string& markup) { markup_ += markup; }

  void explain(std::string_view shape, std::string_view style, std::string_view label) {
    const Point place{right + 22, top + 8 + 18 * rows_++};
    if (shape.empty()) return draw(svg_text({place.x - 8, place.y + 4}, label));
    draw(legend_entry(place, shape, style, label));
  }

  /// Draws and explains the steps, if there are any.
  void layer(std::string_view id, const std::string& steps, std::string_view shape,
             std::string_view style, std::string_view label) {
    if (steps.empty()) return;
    draw(svg_path(steps, fmt::format(R"(id="{}" {})", id, style)));
    explain(shape, style, label);
  }

  std::string document(const Caption& caption) const {
    return svg_document(page_height, caption.title, caption.description, markup_);
  }

 private:
  std::string markup_;
  int rows_ = 0;
};

bool has_logarithm(double value) { return value > 0 && std::isfinite(value); }

/// `margin` is a share of the length.
Axis axis_over(double low, double high, double margin, Axis axis) {
  low = bounded(low);
  high = bounded(high);
  const double size = std::max(-low, high);
  double room = margin * (high - low);
  // Values that differ by rounding are not worth magnifying.
  if (high - low <= 1e-13 * size) room = 0.1 * size;
  if (size < 1e-290) room = 1;
  axis.low = low - room;
  axis.high = high + room;
  return axis;
}

/// The gains at one frequency or time.
struct Sample {
  double place = 0;
  std::vector<double> gains;
  bool has_converged = false;
};

struct Chart {
  const char* x_title;
  const char* y_title;
  /// Gains whose ratio is at most this get a linear axis.
  double linear_ratio;
  const char* infinity_label;
};

Axis gain_axis(const std::vector<Sample>& samples, const Chart& chart) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Sample& sample : samples) {
    for (const double gain : sample.gains) {
      if (!has_logarithm(gain)) continue;
      least = std::min(least, gain);
      most = std::max(most, gain);
    }
  }
  if (most == 0) least = most = 1;
  if (most / least <= chart.linear_ratio) {
    return {0, 1.06 * std::clamp(most, 1e-290, 1e300), bottom, top, chart.y_title};
  }
  constexpr double most_decades = 16;
  constexpr double headroom = 0.02;
  const double high = std::ceil(std::log10(most) + headroom);
  const double low = std::max(std::floor(std::log10(least)), high - most_decades);
  return {low, high, bottom, top, chart.y_title, Axis::Labels::powers_of_ten};
}

/// Faint lines at the powers of ten, and where there is room at their multiples.
std::string decade_lines(const Axis& y) {
  constexpr int few_decades = 4;
  const int decades = static_cast<int>(y.high - y.low);
  std::string steps;
  for (int decade = 0; decade < decades; ++decade) {
    for (int factor = 1; factor <= (decades <= few_decades ? 9 : 1); ++factor) {
      const double height = y.place(y.low + decade + std::log10(factor));
      steps += steps_through({{left, height}, {right, height}});
    }
  }
  return svg_path(steps, R"(stroke="#e6e6e6" stroke-width="0.8")");
}

std::string curves_svg(std::vector<Sample> samples, const Chart& chart, const Caption& caption) {
  std::stable_sort(samples.begin(), samples.end(),
                   [](const Sample& a, const Sample& b) { return a.place < b.place; });
  const Axis x = axis_over(samples.empty() ? 0 : samples.front().place,
                           samples.empty() ? 0 : samples.back().place, 0.02,
                           {0, 1, left, right, chart.x_title});
  const Axis y = gain_axis(samples, chart);
  const bool is_logarithmic = y.labels == Axis::Labels::powers_of_ten;
  std::size_t count = 0;
  for (const Sample& sample : samples) count = std::max(count, sample.gains.size());

  Figure figure;
  if (is_logarithmic) figure.draw(decade_lines(y));
  std::string doubts;
  for (std::size_t k = 0; k < count; ++k) {
    std::string steps;
    std::string dots;
    std::vector<Point> piece;
    for (const Sample& sample : samples) {
      const double gain = k < sample.gains.size() ? sample.gains[k] : std::nan("");
      const double height = is_logarithmic ? std::log10(gain) : gain;
      if (!y.holds(height)) {
        steps += steps_through(piece);
        piece.clear();
        continue;
      }
      piece.push_back({x.place(bounded(sample.place)), y.place(height)});
      if (sample.has_converged) dots += mark(piece.back(), small_dot);
      if (!sample.has_converged) doubts += mark(piece.back(), cross);
    }
    steps += steps_through(piece);
    if (steps.empty()) continue;
    const std::size_t last = curve_colours.size() - 1;
    const char* colour = curve_colours[std::min(k, last)];
    figure.draw(svg_path(steps, R"(class="gain" )" + line_style(colour)) +
                svg_path(dots, fmt::format(R"(fill="{}")", colour)));
    if (count == 1 || k > last) continue;
    figure.explain(dash, line_style(colour),
                   fmt::format("gain {}{}", k + 1, k == last && count > k + 1 ? " and on" : ""));
  }
  std::string infinities;
  for (const Sample& sample : samples) {
    const double gain = sample.gains.empty() ? std::nan("") : sample.gains.front();
    const double place = x.place(bounded(sample.place));
    if (std::isinf(gain)) infinities += steps_through({{place, top}, {place, bottom}});
    if (std::isnan(gain)) doubts += mark({place, bottom}, cross);
  }
  figure.layer("infinite", infinities, dash, dashed_style, chart.infinity_label);
  figure.layer("not-converged", doubts, cross, doubt_style, "not converged");
  figure.draw(svg_frame(x, y));
  return figure.document(caption);
}

/// Round values of log10 of the norm, rising.
std::vector<double> levels_of(const PseudospectrumResult& result) {
  std::vector<double> heights;
  for (const std::vector<double>& row : result.norm) {
    for (const double norm : row) {
      if (has_logarithm(norm)) heights.push_back(std::log10(norm));
    }
  }
  if (heights.empty()) return {};
  std::sort(heights.begin(), heights.end());
  // The few points that happen to lie next to an eigenvalue would spread the levels too far.
  constexpr std::size_t points_per_outlier = 200;
  const double low = heights.front();
  const double high = heights[heights.size() - 1 - heights.size() / points_per_outlier];
  constexpr int most_levels = 12;
  constexpr double least_step = 1e-3;
  const double step = round_step(std::max((high - low) / most_levels, least_step));
  std::vector<double> levels;
  const double first = std::floor(low / step) + 1;
  for (int k = 0; (first + k) * step <= high; ++k) levels.push_back((first + k) * step);
  return levels;
}

/// From blue through purple to red, all dark enough for text.
std::string level_colour(std::size_t level, std::size_t count) {
  const double share = count > 1 ? static_cast<double>(level) / static_cast<double>(count - 1) : 0;
  const auto mix = [&](double from, double to) { return std::lround(from + share * (to - from)); };
  return fmt::format("#{:02x}{:02x}{:02x}", mix(20, 170), mix(140, 0), mix(200, 60));
}

double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// The point of a line that is farthest from the frame and from what is `taken`, if a label fits.
std::optional<Point> label_place(const std::vector<Point>& line, const std::vector<Point>& taken) {
  constexpr double shortest_line = 70;
  double length = 0;
  for (std::size_t k = 1; k < line.size(); ++k) length += distance(line[k - 1], line[k]);
  if (length < shortest_line) return std::nullopt;
  std::optional<Point> best;
  double most_room = 22;
  for (std::size_t k = 1; k < line.size(); ++k) {
    const Point point{(line[k - 1].x + line[k].x) / 2, (line[k - 1].y + line[k].y) / 2};
    double room =
        1.5 * std::min({point.x - left, right - point.x, point.y - top, bottom - point.y});
    for (const Point other : taken) room = std::min(room, distance(point, other));
    if (room <= most_room) continue;
    most_room = room;
    best = point;
  }
  return best;
}

/// The labels keep away from the places that are `taken`.
void draw_contours(const PseudospectrumResult& result, const Axis& x, const Axis& y,
                   std::vector<Point> taken, Figure& figure) {
  // The reciprocal is close to linear around a simple eigenvalue, and zero on it.
  std::vector<std::vector<double>> reciprocals = result.norm;
  for (std::vector<double>& row : reciprocals) {
    for (double& value : row) value = bounded(1 / value);
  }
  const auto index_axis = [](const Axis& axis, const std::vector<double>& grid) {
    return Axis{0, static_cast<double>(grid.size()) - 1, axis.place(bounded(grid.front())),
                axis.place(bounded(grid.back())), ""};
  };
  const std::vector<double> levels = levels_of(result);
  if (levels.empty()) return;
  const Axis columns = index_axis(x, result.re);
  const Axis rows = index_axis(y, result.im);
  figure.explain(
      "", "",
      R"(log<tspan dy="3" font-size="9">10</tspan><tspan dy="-3">&#160;of the norm</tspan>)");
  std::string labels;
  // The inner lines are the shortest, so they choose their places first.
  for (std::size_t k = levels.size(); k-- > 0;) {
    const std::string colour = level_colour(k, levels.size());
    const std::string digits = fmt::format("{:.6g}", std::abs(levels[k]));
    const std::string label = (levels[k] < 0 ? "\u2212" : "") + digits;
    const double half_width =
        2 + 3.2 * static_cast<double>(digits.size() + (levels[k] < 0 ? 1 : 0));
    std::string steps;
    for (std::vector<Point>& line : contours(reciprocals, std::pow(10, -levels[k]))) {
      for (Point& point : line) point = {columns.place(point.x), rows.place(point.y)};
      steps += steps_through(line);
      const auto place = label_place(line, taken);
      if (!place) continue;
      taken.push_back(*place);
      const std::string box =
          fmt::format("m{:.1f}-6h{:.1f}v12h{:.1f}z", -half_width, 2 * half_width, -2 * half_width);
      labels +=
          svg_path(mark(*place, box), R"(fill="white")") +
          svg_text({place->x, place->y + 4}, label,
                   fmt::format(R"(class="level" text-anchor="middle" font-size="11" fill="{}")",
                               colour));
    }
    figure.draw(svg_path(steps, R"(class="contour" )" + line_style(colour)));
    figure.explain(dash, line_style(colour), label);
  }
  figure.draw(labels);
}

}  // namespace

std::string amplification_svg(const ResolventResult& result, const Caption& caption) {
  std::vector<Sample> samples;
  samples.reserve(result.frequencies.size());
  for (const Gains& entry : result.frequencies) {
    samples.push_back({entry.omega, entry.gains, entry.has_converged});
  }
  return curves_svg(samples, {"angular frequency \u03C9", "gain", 0, "on an eigenvalue"}, caption);
}

std::string amplification_svg(const GrowthResult& result, const Caption& caption) {
  std::vector<Sample> samples;
  samples.reserve(result.times.size());
  for (const Growth& entry : result.times) {
    samples.push_back({entry.time, {entry.gain}, entry.has_converged});
  }
  constexpr double linear_ratio = 1000;
  return curves_svg(samples, {"time", "optimal growth", linear_ratio, "infinite"}, caption);
}

std::string amplification_svg(const PseudospectrumResult& result, const Caption& caption,
                              const std::optional<RegionValues>& eigenvalues) {
  const auto axis_of = [](const std::vector<double>& grid, const Axis& axis) {
    return grid.empty() ? axis : axis_over(grid.front(), grid.back(), 0, axis);
  };
  const Axis x = axis_of(result.re, {0, 1, left, right, "Re z"});
  const Axis y = axis_of(result.im, {0, 1, bottom, top, "Im z"});
  std::vector<Point> values;
  std::string dots;
  const RegionValues found = eigenvalues.value_or(RegionValues());
  for (const auto z : found.values) {
    if (!x.holds(z.real()) || !y.holds(z.imag())) continue;
    values.push_back({x.place(z.real()), y.place(z.imag())});
    dots += mark(values.back(), dot);
  }
  std::string doubts;
  for (std::size_t j = 0; j < result.im.size(); ++j) {
    for (std::size_t i = 0; i < result.re.size(); ++i) {
      if (result.has_converged[j][i]) continue;
      doubts += mark({x.place(bounded(result.re[i])), y.place(bounded(result.im[j]))}, cross);
    }
  }

  Figure figure;
  if (x.low < 0 && 0 < x.high) {
    figure.layer("boundary", steps_through({{x.place(0), top}, {x.place(0), bottom}}), dash,
                 dashed_style, "stability boundary");
  }
  draw_contours(result, x, y, values, figure);
  figure.layer("not-converged", doubts, cross, doubt_style, "not converged");
  figure.layer("eigenvalues", dots, dot, value_style, "eigenvalue");
  if (eigenvalues && !eigenvalues->is_certified) {
    figure.explain("", "", "some eigenvalues");
    figure.explain("", "", "may be missing");
  }
  figure.draw(svg_frame(x, y));
  return figure.document(caption);
}

}  // namespace rakes::io
