#include "io/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/svg.hpp"

namespace rakes::io {
namespace {

using Complex = std::complex<double>;

constexpr double page_height = 410;
constexpr double top = 28;
constexpr double bottom = 320;
constexpr double plane_left = page_margin;
constexpr double plane_right = 412;
constexpr double history_left = 490;
constexpr double history_right = 764;

// Every mark differs in shape too, for print in grey and for colour-blind readers.
constexpr std::string_view value_style = R"(fill="#0072b2" stroke="white" stroke-width="0.6")";
constexpr std::string_view unstable_style = R"(fill="#d55e00" stroke="white" stroke-width="0.6")";
constexpr std::string_view pole_style = R"(fill="none" stroke="black" stroke-width="1.2")";
constexpr std::string_view far_pole_style = R"(fill="white" stroke="black" stroke-width="1")";
constexpr std::string_view gap_style = R"(fill="none" stroke="#d55e00" stroke-width="1.4")";
constexpr std::string_view certified_style = R"(fill="#d3ede2")";
constexpr std::string_view uncertified_style = R"x(fill="url(#hatch)")x";
constexpr std::string_view hatch =
    R"x(<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse"
  patternTransform="rotate(45)"><path d="M3 0v6" stroke="#bbb"/></pattern></defs>
)x";

// Marks, as the steps of a path from their centre.
constexpr std::string_view dot = "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
constexpr std::string_view diamond = "m-5.5 0l5.5 5.5l5.5-5.5l-5.5-5.5z";
constexpr std::string_view cross = "m-4-4l8 8m0-8l-8 8";
constexpr std::string_view plus = "m-6 0h12m-6-6v12";
constexpr std::string_view square = "m-4-4h8v8h-8z";
constexpr std::string_view arrowhead = "m-5-3l10 3l-10 3z";

/// Rows of entries under the panels.
class Legend {
 public:
  void add(std::string_view shape, std::string_view style, std::string_view label) {
    constexpr int columns = 4;
    const int row = count_ / columns;
    const Point place{plane_left + 8 + 176 * (count_ % columns), bottom + 58 + 18 * row};
    markup_ += legend_entry(place, shape, style, label);
    ++count_;
  }
  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
  int count_ = 0;
};

struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  bool empty() const { return !(low <= high); }
  double length() const { return empty() ? 0 : high - low; }
  void include(double value) {
    // Beyond this, the length of an interval could overflow.
    if (!(std::abs(value) < 1e300)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void meet(double centre, double half) {
    low = std::max(low, centre - half);
    high = std::min(high, centre + half);
  }
  bool is_within(double distance, double value) const {
    return low - distance <= value && value <= high + distance;
  }
};

struct Box {
  Interval re;
  Interval im;

  void include(Complex z) {
    re.include(z.real());
    im.include(z.imag());
  }
};

/// What must show: the values, the target, and a region that is bounded by the question.
Box essentials(const Result& result, const PlotContext& context) {
  Box box;
  for (const Eigenpair& pair : result.pairs) box.include(pair.value);
  if (context.target) box.include(*context.target);
  if (context.asks_for_stability) box.re.include(0);
  if (const Region& region = result.coverage.region; result.coverage.requested) {
    box.include({region.min_re, region.min_im});
    box.include({region.max_re, region.max_im});
    const Complex corner(region.max_distance, region.max_distance);
    box.include(region.center - corner);
    box.include(region.center + corner);
  }
  if (box.re.empty()) box.re.include(0);
  if (box.im.empty()) box.im.include(0);
  return box;
}

/// Adds the imaginary axis and the poles where they leave the essentials room, and a margin.
Box view_of(const Result& result, const std::vector<Complex>& poles, const PlotContext& context) {
  const Box core = essentials(result, context);
  const double modulus = std::max({-core.re.low, core.re.high, -core.im.low, core.im.high});
  // Copies of one value differ by rounding, which is not worth magnifying.
  constexpr double least_extent = 1e-4;
  double extent = std::max(core.re.length(), core.im.length());
  if (extent <= least_extent * modulus) extent = modulus > 1e-290 ? modulus : 1;
  // An axis may be magnified this much more than the other: spectra are often tall and narrow.
  constexpr double max_stretch = 20;
  const auto reach = [&](const Interval& side) {
    return side.length() > least_extent * extent ? std::max(side.length(), extent / max_stretch)
                                                 : extent;
  };
  Box view = core;
  if (core.re.is_within(2 * reach(core.re), 0)) view.re.include(0);
  for (const Complex pole : poles) {
    if (core.re.is_within(reach(core.re), pole.real()) &&
        core.im.is_within(reach(core.im), pole.imag())) {
      view.include(pole);
    }
  }
  for (Interval* side : {&view.re, &view.im}) {
    const double margin = 0.1 * reach(*side) + (reach(*side) - side->length()) / 2;
    *side = {side->low - margin, side->high + margin};
  }
  return view;
}

/// For a map: the unit circle and the values, at one scale for both axes.
Box round_view_of(const Result& result, const PlotContext& context) {
  Box view = essentials(result, context);
  view.include({-1, -1});
  view.include({1, 1});
  constexpr double aspect = (plane_right - plane_left) / (bottom - top);
  const double half = 0.6 * std::max(view.re.length() / aspect, view.im.length());
  const Complex centre((view.re.low + view.re.high) / 2, (view.im.low + view.im.high) / 2);
  return {{centre.real() - aspect * half, centre.real() + aspect * half},
          {centre.imag() - half, centre.imag() + half}};
}

std::string unit_circle_steps(const Axis& x, const Axis& y) {
  constexpr int corners = 120;
  std::vector<Point> points;
  for (int k = 0; k < corners; ++k) {
    const Complex z = std::polar(1.0, 2 * std::acos(-1.0) * k / corners);
    points.push_back({x.place(z.real()), y.place(z.imag())});
  }
  return steps_through(points) + 'Z';
}

double half_chord(double radius, double offset) {
  if (std::abs(offset) >= radius) return 0;
  return radius * std::sqrt((1 - offset / radius) * (1 + offset / radius));
}

/// The region within the frame, cut into rows: a radius may be too vast to draw as an arc.
std::string region_steps(const Region& region, const Axis& x, const Axis& y) {
  Interval span{std::max(y.low, region.min_im), std::min(y.high, region.max_im)};
  span.meet(0, region.radius);
  span.meet(region.center.imag(), region.max_distance);
  if (span.empty()) return "";
  const bool has_hole = region.min_distance > 0;
  std::string steps;
  for (const bool is_left_part : {false, true}) {
    if (is_left_part && !has_hole) break;
    constexpr int rows = 120;
    std::vector<Point> left_edge;
    std::vector<Point> right_edge;
    for (int k = 0; k <= rows; ++k) {
      // Closer at the ends, where a disc turns fastest.
      const double im = span.low + span.length() * (1 - std::cos(std::acos(-1.0) * k / rows)) / 2;
      const double offset = im - region.center.imag();
      Interval row{std::max(x.low, region.min_re), std::min(x.high, region.max_re)};
      row.meet(0, half_chord(region.radius, im));
      row.meet(region.center.real(), half_chord(region.max_distance, offset));
      const double hole = half_chord(region.min_distance, offset);
      if (is_left_part) row.high = std::min(row.high, region.center.real() - hole);
      if (!is_left_part && has_hole) row.low = std::max(row.low, region.center.real() + hole);
      // An empty row has no width, which also parts the pieces above and below it.
      row.low = std::clamp(row.low, x.low, x.high);
      row.high = std::clamp(row.high, row.low, x.high);
      left_edge.push_back({x.place(row.low), y.place(im)});
      right_edge.push_back({x.place(row.high), y.place(im)});
    }
    left_edge.insert(left_edge.end(), right_edge.rbegin(), right_edge.rend());
    steps += steps_through(left_edge) + 'Z';
  }
  return steps;
}

/// Arrowheads at the edge of the frame, each on the line from its centre to a pole outside it.
std::string far_pole_marks(const std::vector<Complex>& poles, const Axis& x, const Axis& y) {
  constexpr double inset = 11;
  constexpr double least_distance = 8;  // any closer, and two would merge into a blot
  const Complex centre((x.start + x.end) / 2, (y.start + y.end) / 2);
  std::vector<Complex> places;
  std::string markup;
  for (const Complex pole : poles) {
    if (x.holds(pole.real()) && y.holds(pole.imag())) continue;
    const double angle = std::arg(Complex(x.place(pole.real()), y.place(pole.imag())) - centre);
    const double across = std::abs(std::cos(angle)) / (x.end - centre.real() - inset);
    const double up = std::abs(std::sin(angle)) / (y.start - centre.imag() - inset);
    const Complex place = centre + std::polar(1 / std::max(across, up), angle);
    const auto is_near = [&](Complex other) { return std::abs(other - place) < least_distance; };
    if (std::any_of(places.begin(), places.end(), is_near)) continue;
    places.push_back(place);
    markup +=
        svg_path(mark({place.real(), place.imag()}, arrowhead),
                 fmt::format(R"x({} transform="rotate({:.0f} {:.2f} {:.2f})")x", far_pole_style,
                             angle * 180 / std::acos(-1.0), place.real(), place.imag()));
  }
  return markup;
}

std::string plane_panel(const Result& result, const PlotContext& context, Legend& legend) {
  std::vector<Complex> poles = result.poles;
  for (const Complex pole : result.poles) {
    if (context.has_real_basis && pole.imag() != 0) poles.push_back(std::conj(pole));
  }
  const Box view =
      context.is_discrete ? round_view_of(result, context) : view_of(result, poles, context);
  const Axis x{view.re.low, view.re.high, plane_left, plane_right, "Re \u03BB"};
  const Axis y{view.im.low, view.im.high, bottom, top, "Im \u03BB"};
  const auto shows = [&](Complex z) { return x.holds(z.real()) && y.holds(z.imag()); };
  const auto mark_at = [&](Complex z, std::string_view shape) {
    return shows(z) ? mark({x.place(z.real()), y.place(z.imag())}, shape) : "";
  };
  // Later layers lie beneath, so the legend starts with what matters most.
  std::string markup;
  const auto layer = [&](std::string_view id, const std::string& steps, std::string_view shape,
                         std::string_view style, std::string_view label) {
    if (steps.empty()) return;
    markup.insert(0, svg_path(steps, fmt::format(R"(id="{}" {})", id, style)));
    legend.add(shape, style, label);
  };

  std::string left_values;
  std::string right_values;
  for (const Eigenpair& pair : result.pairs) {
    const bool grows =
        context.is_discrete ? std::abs(pair.value) > 1 : x.holds(0) && pair.value.real() > 0;
    (grows ? right_values : left_values) += mark_at(pair.value, grows ? diamond : dot);
  }
  layer("eigenvalues", left_values, dot, value_style, "eigenvalue");
  layer("growing", right_values, diamond, unstable_style,
        context.is_discrete ? "eigenvalue, |\u03BB| &gt; 1" : "eigenvalue, Re \u03BB &gt; 0");

  std::string near_poles;
  for (const Complex pole : poles) near_poles += mark_at(pole, cross);
  const std::string far_poles = far_pole_marks(poles, x, y);
  layer("poles", near_poles, cross, pole_style, "pole");
  if (!far_poles.empty()) legend.add(arrowhead, far_pole_style, "pole beyond the frame");
  if (context.target) layer("target", mark_at(*context.target, plus), plus, pole_style, "target");

  const Coverage& coverage = result.coverage;
  if (coverage.gap) layer("gap", mark_at(*coverage.gap, square), square, gap_style, "not cleared");
  if (context.is_discrete) {
    layer("boundary", unit_circle_steps(x, y), dash, dashed_style, "unit circle");
  } else if (x.holds(0)) {
    layer("boundary", steps_through({{x.place(0), top}, {x.place(0), bottom}}), dash, dashed_style,
          "stability boundary");
  }
  if (coverage.requested) {
    layer("region", region_steps(coverage.region, x, y), swatch,
          coverage.certified ? certified_style : uncertified_style,
          coverage.certified ? "certified region" : "region, not certified");
  }
  return markup + svg_frame(x, y) + far_poles;
}

/// The estimate in a sample that was to become `value`: the nearest one, unless that is nearer to
/// another of the final values. Their places in the order would not do, as stray values come and
/// go.
const Estimate* forerunner(Complex value, const std::vector<Estimate>& estimates,
                           const std::vector<Estimate>& finals) {
  const auto nearest = [](const std::vector<Estimate>& among, Complex z) {
    return std::min_element(among.begin(), among.end(), [&](const Estimate& a, const Estimate& b) {
      return std::abs(a.value - z) < std::abs(b.value - z);
    });
  };
  if (estimates.empty()) return nullptr;
  const Estimate& estimate = *nearest(estimates, value);
  return nearest(finals, estimate.value)->value == value ? &estimate : nullptr;
}

/// One line for each of the values that were wanted in the end.
std::string residual_chart(const History& history, double tolerance, const Axis& x, double floor) {
  // Estimates go on falling below rounding level, where they mean nothing.
  const Axis y{-17, 2, floor, top, "relative residual", Axis::Labels::powers_of_ten};
  const auto height = [&](double residual) {
    return y.place(std::isnan(residual) ? y.high : std::clamp(std::log10(residual), y.low, y.high));
  };
  const auto& samples = history.samples();
  const std::vector<Estimate> finals =
      samples.empty() ? std::vector<Estimate>() : samples.back().wanted;
  std::vector<std::vector<Point>> lines;
  for (const Estimate& last : finals) {
    std::vector<Point> line;
    for (const History::Sample& sample : samples) {
      const Estimate* estimate = forerunner(last.value, sample.wanted, finals);
      if (estimate == nullptr) continue;
      // A locked value has no residual any more.
      if (estimate->residual == 0 && !line.empty() && line.back().y > height(tolerance)) break;
      line.push_back({x.place(sample.solves), height(estimate->residual)});
    }
    if (!line.empty()) lines.push_back(std::move(line));
  }
  std::string others;
  for (std::size_t k = 1; k < lines.size(); ++k) others += steps_through(lines[k]) + "h0";
  constexpr std::string_view stroke =
      R"(fill="none" stroke-linejoin="round" stroke-linecap="round")";
  const double level = height(tolerance);
  return svg_path(others, fmt::format(R"(id="residuals" {} stroke="#8fbfdc")", stroke)) +
         svg_path(lines.empty() ? "" : steps_through(lines.front()) + "h0",
                  fmt::format(R"(id="leader" {} stroke="#0072b2" stroke-width="1.8")", stroke)) +
         svg_path(steps_through({{x.start, level}, {x.end, level}}),
                  R"(stroke="#444" stroke-dasharray="1.5 2.5")") +
         svg_text({x.end - 7, level - 5}, "tolerance", R"(text-anchor="end" fill="#444")") +
         svg_frame(x, y);
}

std::string history_panel(const Result& result, const History& history, double tolerance) {
  double most_solves = std::max(static_cast<double>(result.counts.solves), 1.0);
  double most_cells = 0;
  for (const History::Sample& sample : history.samples()) {
    most_solves = std::max(most_solves, sample.solves);
    most_cells = std::max(most_cells, sample.open_cells);
  }
  Axis x{0, 1.02 * most_solves, history_left, history_right, "solves", Axis::Labels::whole_numbers};
  if (most_cells == 0) return residual_chart(history, tolerance, x, bottom);

  constexpr double cells_top = bottom - 80;
  const Axis y{0, 1.1 * most_cells, bottom, cells_top, "open cells", Axis::Labels::whole_numbers};
  std::vector<Point> cells;
  for (const History::Sample& sample : history.samples()) {
    cells.push_back({x.place(sample.solves), y.place(sample.open_cells)});
  }
  const std::string lower =
      svg_path(steps_through(cells),
               R"(id="cells" fill="none" stroke="#009e73" stroke-width="1.5" )"
               R"(stroke-linejoin="round")") +
      svg_frame(x, y);
  x.title.clear();
  return residual_chart(history, tolerance, x, cells_top - 12) + lower;
}

}  // namespace

void History::record(const Progress& progress) {
  constexpr std::size_t max_samples = 600;  // about two for each unit of the chart's width
  constexpr std::size_t max_lines = 24;
  Sample sample{static_cast<double>(progress.counts.solves),
                static_cast<double>(progress.open_cells), progress.wanted};
  sample.wanted.resize(std::min(sample.wanted.size(), max_lines));
  sample.wanted.shrink_to_fit();
  // The newest sample always stands last, but only each stride's first one stays.
  if (calls_ > 0 && (calls_ - 1) % stride_ != 0) samples_.pop_back();
  samples_.push_back(std::move(sample));
  ++calls_;
  if (samples_.size() <= max_samples || (calls_ - 1) % stride_ != 0) return;
  for (std::size_t k = 1; 2 * k < samples_.size(); ++k) samples_[k] = std::move(samples_[2 * k]);
  samples_.resize(max_samples / 2 + 1);
  stride_ *= 2;
}

std::string plot_svg(const Result& result, const History& history, const PlotContext& context) {
  Legend legend;
  const std::string plane = plane_panel(result, context, legend);
  return svg_document(
      page_height, context.title, context.description,
      std::string(hatch) + svg_text({plane_left, top - 9}, "(a) Eigenvalues and poles") + plane +
          svg_text({history_left, top - 9}, "(b) Convergence of the wanted values") +
          history_panel(result, history, context.tolerance) + legend.markup());
}

}  // namespace rakes::io
