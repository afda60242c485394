#include "io/sweep_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/svg.hpp"

namespace rakes::io {
namespace {

using Complex = std::complex<double>;

constexpr double page_height = 395;
constexpr double top = 28;
constexpr double bottom = 320;
constexpr double panel_width = 298;
constexpr double rates_left = page_margin;
constexpr double frequencies_left = 466;

constexpr const char* crossing_colour = "#d55e00";
constexpr std::string_view dot = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z";
constexpr std::string_view diamond = "m-6 0l6 6l6-6l-6-6z";
constexpr std::string_view onset_style = R"(fill="none" stroke="black" stroke-width="1.3")";
constexpr std::string_view bracket_style = R"(fill="#fbe6d8")";

Axis fitted(const std::vector<double>& values, double start, double end, std::string title) {
  if (values.empty()) return {-1, 1, start, end, std::move(title)};
  const double low = bounded(*std::min_element(values.begin(), values.end()));
  const double high = bounded(*std::max_element(values.begin(), values.end()));
  const double size = std::max(-low, high);
  // Values that differ by rounding are not worth magnifying.
  const double margin = size < 1e-290 ? 1 : 0.06 * (high - low > 1e-9 * size ? high - low : size);
  return {low - margin, high + margin, start, end, std::move(title)};
}

/// Whether each value is the lower one of a conjugate pair, so that the branch adds nothing.
bool is_mirror(const SweepResult& sweep, const Branch& branch) {
  std::size_t point = branch.first_point;
  for (const Complex value : branch.values) {
    const std::vector<Eigenpair>& pairs = sweep.points[point++].result.pairs;
    const auto is_partner = [&](const Eigenpair& pair) { return pair.value == std::conj(value); };
    if (value.imag() >= 0 || std::none_of(pairs.begin(), pairs.end(), is_partner)) return false;
  }
  return true;
}

struct Curve {
  const Branch* branch;
  const char* colour;
};

/// Those that cross come last, and so lie on top.
std::vector<Curve> curves_of(const SweepResult& sweep) {
  std::vector<Curve> curves;
  std::vector<Curve> crossing;
  for (std::size_t k = 0; k < sweep.branches.size(); ++k) {
    const Branch& branch = sweep.branches[k];
    const auto is_its = [&](const SweepOnset& onset) { return onset.branch == k; };
    if (std::any_of(sweep.onsets.begin(), sweep.onsets.end(), is_its)) {
      crossing.push_back({&branch, crossing_colour});
    } else if (!is_mirror(sweep, branch)) {
      curves.push_back({&branch, curve_colours[curves.size() % curve_colours.size()]});
    }
  }
  curves.insert(curves.end(), crossing.begin(), crossing.end());
  return curves;
}

enum class Part { real, imaginary };

double part_of(Complex z, Part part) { return bounded(part == Part::real ? z.real() : z.imag()); }

std::string curve_markup(const SweepResult& sweep, const Curve& curve, Part part, const Axis& x,
                         const Axis& y) {
  std::vector<Point> line;
  std::string searched;
  std::string others;
  std::size_t k = curve.branch->first_point;
  for (const Complex value : curve.branch->values) {
    const SweepPoint& point = sweep.points[k++];
    line.push_back({x.place(bounded(point.parameter)), y.place(part_of(value, part))});
    const bool is_whole = !point.was_followed && point.result.status == Status::converged;
    (is_whole ? searched : others) += mark(line.back(), dot);
  }
  return fmt::format("<g class=\"branch\" stroke=\"{}\" stroke-width=\"1.4\">\n{}{}{}</g>\n",
                     curve.colour, svg_path(steps_through(line), R"(fill="none")"),
                     svg_path(searched, fmt::format(R"(fill="{}")", curve.colour)),
                     svg_path(others, R"(fill="white")"));
}

std::string panel(const SweepResult& sweep, const std::vector<Curve>& curves, Part part) {
  std::vector<double> parameters;
  parameters.reserve(sweep.points.size());
  for (const SweepPoint& point : sweep.points) parameters.push_back(point.parameter);
  std::vector<double> heights;
  if (part == Part::real) heights.push_back(0);
  for (const Curve& curve : curves) {
    for (const Complex value : curve.branch->values) heights.push_back(part_of(value, part));
  }
  const double left = part == Part::real ? rates_left : frequencies_left;
  const Axis x = fitted(parameters, left, left + panel_width, "parameter");
  const Axis y = fitted(heights, bottom, top, part == Part::real ? "Re \u03BB" : "Im \u03BB");

  std::string brackets;
  std::string onsets;
  for (const SweepOnset& onset : sweep.onsets) {
    const double from = x.place(bounded(parameters[onset.stable_point]));
    const double to = x.place(bounded(parameters[onset.unstable_point]));
    brackets += steps_through({{from, top}, {to, top}, {to, bottom}, {from, bottom}}) + 'Z';
    if (std::isnan(onset.parameter)) continue;
    const Complex value = sweep.points[onset.unstable_point].result.pairs[onset.pair].value;
    const double height = part_of({0, std::copysign(onset.frequency, value.imag())}, part);
    onsets += mark({x.place(bounded(onset.parameter)), y.place(height)}, diamond);
  }
  std::string markup = svg_path(brackets, bracket_style);
  if (part == Part::real) {
    markup += svg_path(steps_through({{x.start, y.place(0)}, {x.end, y.place(0)}}), dashed_style);
  }
  for (const Curve& curve : curves) markup += curve_markup(sweep, curve, part, x, y);
  return markup + svg_path(onsets, fmt::format(R"(class="onset" {})", onset_style)) +
         svg_frame(x, y) +
         svg_text({left, top - 9},
                  part == Part::real ? "(a) Growth rates" : "(b) Angular frequencies");
}

std::string legend(const SweepResult& sweep) {
  std::string markup;
  Point place{rates_left + 8, bottom + 58};
  const auto add = [&](std::string_view shape, std::string_view style, const std::string& label) {
    markup += legend_entry(place, shape, style, label);
    place.x += 176;
  };
  const auto any = [&](auto&& test) {
    return std::any_of(sweep.points.begin(), sweep.points.end(), test);
  };
  add(dot, R"(fill="#555" stroke="#555")", "searched for");
  const bool has_failure =
      any([](const SweepPoint& point) { return point.result.status != Status::converged; });
  if (has_failure || any([](const SweepPoint& point) { return point.was_followed; })) {
    add(dot, R"(fill="white" stroke="#555")",
        has_failure ? "others may be missing" : "only followed");
  }
  if (sweep.onsets.empty()) return markup;
  add(swatch, bracket_style, "bracket of an onset");
  const double first = sweep.onsets.front().parameter;
  if (sweep.onsets.size() > 1) {
    add(diamond, onset_style, "onset");
  } else if (!std::isnan(first)) {
    add(diamond, onset_style, fmt::format("onset near {:.5g}", first));
  }
  return markup;
}

}  // namespace

std::string sweep_svg(const SweepResult& sweep, const std::string& title) {
  const std::vector<Curve> curves = curves_of(sweep);
  return svg_document(
      page_height, title, sweep.statement,
      panel(sweep, curves, Part::real) + panel(sweep, curves, Part::imaginary) + legend(sweep));
}

}  // namespace rakes::io
