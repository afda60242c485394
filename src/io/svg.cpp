#include "io/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/result_json.hpp"

namespace rakes::io {
namespace {

constexpr std::string_view replacement = "\uFFFD";

struct Tick {
  double value;
  std::string label;
};

std::string with_minus_signs(std::string text) {
  for (std::size_t at = 0; (at = text.find('-', at)) != std::string::npos;) {
    text.replace(at, 1, "\u2212");
  }
  return text;
}

/// With the digits that tell it from its neighbours.
std::string number_label(double value, double step, double largest) {
  const int last_place = static_cast<int>(std::floor(std::log10(step) + 1e-9));
  const int first_place = static_cast<int>(std::floor(std::log10(largest)));
  constexpr int most_zeros = 4;
  if (value == 0) return "0";
  if (std::abs(first_place) <= most_zeros) {
    return with_minus_signs(fmt::format("{:.{}f}", value, std::max(-last_place, 0)));
  }
  return with_minus_signs(fmt::format("{:.{}g}", value, std::max(first_place - last_place, 0) + 1));
}

/// Multiples of 1, 2 or 5 times a power of ten, at least `gap` apart on the page.
std::vector<Tick> ticks_of(const Axis& axis, double gap) {
  double least_step = (axis.high - axis.low) * gap / std::abs(axis.end - axis.start);
  if (axis.labels != Axis::Labels::numbers) least_step = std::max(least_step, 1.0);
  const double step = round_step(least_step);
  std::vector<Tick> ticks;
  constexpr int max_ticks = 20;
  const double first = std::ceil(axis.low / step);
  for (int k = 0; k < max_ticks && (first + k) * step <= axis.high; ++k) {
    const double value = (first + k) * step;
    ticks.push_back({value, axis.labels == Axis::Labels::powers_of_ten
                                ? fmt::format(R"(10<tspan dy="-5" font-size="9">{}</tspan>)",
                                              with_minus_signs(std::to_string(std::lround(value))))
                                : number_label(value, step, std::max(-axis.low, axis.high))});
  }
  return ticks;
}

}  // namespace

std::string xml_text(std::string_view bytes) {
  const std::string text = valid_utf8(bytes);
  std::string markup;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (text.compare(k, 3, "\xEF\xBF\xBE") == 0 || text.compare(k, 3, "\xEF\xBF\xBF") == 0) {
      markup += replacement;
      k += 2;
    } else if (static_cast<unsigned char>(c) < ' ') {
      markup += replacement;
    } else if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      markup += fmt::format("&#{};", static_cast<int>(c));
    } else {
      markup += c;
    }
  }
  return markup;
}

std::string svg_document(double height, std::string_view title, std::string_view description,
                         std::string_view markup) {
  return fmt::format(
      R"x(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}"
     font-family="Helvetica, Arial, sans-serif" font-size="12">
<title>{2}</title>
<desc>{3}</desc>
<rect width="{0}" height="{1}" fill="white"/>
{4}</svg>
)x",
      page_width, height, xml_text(title), xml_text(description), markup);
}

std::string svg_text(Point place, std::string_view markup, std::string_view attributes) {
  return fmt::format("<text x=\"{:.2f}\" y=\"{:.2f}\" {}>{}</text>\n", place.x, place.y, attributes,
                     markup);
}

std::string svg_path(std::string_view steps, std::string_view attributes) {
  return steps.empty() ? "" : fmt::format("<path {} d=\"{}\"/>\n", attributes, steps);
}

std::string steps_through(const std::vector<Point>& points) {
  std::string steps;
  for (const Point& point : points) {
    steps += fmt::format("{}{:.2f} {:.2f}", steps.empty() ? 'M' : 'L', point.x, point.y);
  }
  return steps;
}

std::string mark(Point place, std::string_view shape) {
  return steps_through({place}) + std::string(shape);
}

std::string legend_entry(Point place, std::string_view shape, std::string_view style,
                         std::string_view label) {
  return svg_path(mark(place, shape), style) + svg_text({place.x + 14, place.y + 4}, label);
}

double bounded(double value) { return std::clamp(value, -1e300, 1e300); }

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::string svg_frame(const Axis& x, const Axis& y) {
  constexpr double tick_length = 4;
  constexpr double line_height = 17;
  constexpr double digit_width = 7;
  constexpr std::string_view centred = R"(text-anchor="middle")";
  std::string steps =
      steps_through({{x.start, y.start}, {x.end, y.start}, {x.end, y.end}, {x.start, y.end}}) + 'Z';
  std::string labels;

  constexpr double row_gap = 26;
  double widest = 0;
  for (const Tick& tick : ticks_of(y, row_gap)) {
    const double place = y.place(tick.value);
    steps += steps_through({{x.start, place}, {x.start + tick_length, place}});
    steps += steps_through({{x.end, place}, {x.end - tick_length, place}});
    labels += svg_text({x.start - 6, place + 4}, tick.label, R"(text-anchor="end")");
    const bool is_power = y.labels == Axis::Labels::powers_of_ten;
    const auto characters = std::count_if(tick.label.begin(), tick.label.end(),
                                          [](char c) { return (c & 0xC0) != 0x80; });
    widest = std::max(widest, digit_width * static_cast<double>(is_power ? 4 : characters));
  }
  constexpr double title_distance = 46;
  const Point y_title{std::max(x.start - std::max(widest + line_height, title_distance), 12.0),
                      (y.start + y.end) / 2};
  labels += svg_text(
      y_title, y.title,
      fmt::format(R"x({} transform="rotate(-90 {:.2f} {:.2f})")x", centred, y_title.x, y_title.y));

  constexpr double column_gap = 45;
  std::vector<Tick> ticks = ticks_of(x, column_gap);
  std::size_t longest = 0;
  for (const Tick& tick : ticks) longest = std::max(longest, tick.label.size());
  ticks = ticks_of(x, std::max(column_gap, digit_width * static_cast<double>(longest + 1)));
  for (const Tick& tick : ticks) {
    const double place = x.place(tick.value);
    steps += steps_through({{place, y.start}, {place, y.start - tick_length}});
    steps += steps_through({{place, y.end}, {place, y.end + tick_length}});
    if (!x.title.empty()) labels += svg_text({place, y.start + line_height}, tick.label, centred);
  }
  if (!x.title.empty()) {
    labels += svg_text({(x.start + x.end) / 2, y.start + 2 * line_height + 2}, x.title, centred);
  }
  return svg_path(steps, R"(fill="none" stroke="black" stroke-width="0.8")") + labels;
}

}  // namespace rakes::io
