#include "gauntlet/question.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gauntlet/random.hpp"

namespace rakes::gauntlet {
namespace {

/// A value to ask about: mostly a leading one, else the largest or any.
TrueValue anchor_of(const Specimen& specimen, Random& random) {
  Question ranking;
  const double kind = random.uniform();
  if (kind < 0.15) ranking.options.which = Which::largest;
  const std::vector<TrueValue> ranked = most_wanted(specimen, ranking);
  return ranked[random.below(std::min(kind < 0.15   ? 1
                                      : kind < 0.75 ? 8
                                                    : ranked.size(),
                                      ranked.size()))];
}

Complex direction(Random& random) {
  return random.chance(0.4) ? random.sign() : std::polar(1.0, random.uniform(-3.14, 3.14));
}

void choose_target(const Specimen& specimen, Random& random, Question& question) {
  const Complex anchor = anchor_of(specimen, random).value;
  double largest = 0;
  for (const TrueValue& known : specimen.spectrum)
    largest = std::max(largest, std::abs(known.value));
  const Complex way = direction(random);
  const double kind = random.uniform();
  if (kind < 0.25) {
    question.options.target = anchor;
  } else if (kind < 0.7) {
    const double scale = std::max(specimen.unit, std::abs(anchor) / 10);
    question.options.target = anchor + random.log_uniform(1e-6, 1) * scale * way;
  } else if (kind < 0.85) {
    question.options.target = random.log_uniform(3, 300) * specimen.unit * way;
  } else if (kind < 0.94) {
    // Nearer to the horizon, a blurred infinite value would be the nearest.
    const double modulus = random.log_uniform(1.5, 100) * largest;
    question.options.target = std::min(modulus, specimen.horizon / 4) * way;
  } else if (kind < 0.95 && std::isinf(specimen.horizon)) {
    question.options.target = random.log_uniform(1e6, 1e12) * largest * way;
    question.may_be_refused = true;
  }
}

/// About `count` values around an anchor, or none. No edge passes through the blur of a value.
Rectangle region_for(const Specimen& specimen, Index count, Random& random) {
  const TrueValue anchor = anchor_of(specimen, random);
  Question around;
  around.options.target = anchor.value;
  const std::vector<TrueValue> near = most_wanted(specimen, around);
  const double scale = std::max(specimen.unit, std::abs(anchor.value));
  double reach = around.key(near[std::min(count, near.size() - 1)].value);
  reach = std::clamp(reach, 1e-3 * scale, 30 * scale);
  Complex centre = anchor.value;
  if (random.chance(0.15)) centre += 1.5 * reach * direction(random);
  const std::array sides{random.uniform(0.3, 1), random.uniform(0.3, 1), random.uniform(0.3, 1),
                         random.uniform(0.3, 1)};
  for (;; reach *= 1.07) {
    const Rectangle box{centre.real() - sides[0] * reach, centre.real() + sides[1] * reach,
                        centre.imag() - sides[2] * reach, centre.imag() + sides[3] * reach};
    const auto is_on_edge = [&](const TrueValue& known) {
      return std::abs(depth_in(box, known.value)) < known.blur;
    };
    if (std::none_of(near.begin(), near.end(), is_on_edge)) return box;
  }
}

}  // namespace

Which Question::which() const {
  if (is_discrete) return Which::largest;
  return options.which.value_or(options.target   ? Which::nearest
                                : options.region ? Which::region
                                                 : Which::rightmost);
}

double Question::key(Complex z) const {
  if (which() == Which::nearest) return std::abs(z - options.target.value_or(0));
  if (which() == Which::largest) return -std::abs(z);
  return which() == Which::leftmost ? z.real() : -z.real();
}

std::string Question::command() const {
  constexpr std::array names{"rightmost", "leftmost", "nearest", "largest"};
  std::string words = is_stability ? "stability" : "eigs";
  if (is_discrete) words += " --discrete";
  if (const auto& box = options.region) {
    words +=
        fmt::format(" --region={},{},{},{}", box->min_re, box->max_re, box->min_im, box->max_im);
  } else if (!is_stability) {
    words +=
        fmt::format(" --which {} --nev {}", names.at(static_cast<Index>(which())), options.count);
  }
  if (const auto& z = options.target)
    words += fmt::format(" --target={}{:+}i", z->real(), z->imag());
  if (options.boundary_rows == BoundaryRows::drop) words += " --boundary-rows drop";
  if (options.dense == Dense::never) words += " --dense never";
  return words;
}

Question question_for(const Specimen& specimen, std::uint64_t seed) {
  Random random(Random(~seed).bits());
  Question question;
  Options& options = question.options;
  if (seed % 2 == 1) options.dense = Dense::never;
  if (specimen.drops_boundary_rows) options.boundary_rows = BoundaryRows::drop;
  const double kind = random.uniform();
  question.is_discrete = specimen.is_map;
  // An operator has no boundary rows to drop.
  const std::vector<bool>& fixed = specimen.is_constrained;
  question.is_matrix_free = specimen.is_map && specimen.is_standard && seed % 2 == 1 &&
                            kind < 0.8 && std::count(fixed.begin(), fixed.end(), true) == 0;
  question.is_stability = specimen.is_map || kind < 0.4;
  if (question.is_stability) return question;

  const int count = random.one_of({1, 1, 2, 3, 4, 6, 6, 8, 12, 20});
  if (kind < 0.5) {
    options.region = region_for(specimen, static_cast<Index>(count), random);
    return question;
  }
  options.count = count;
  options.which = kind < 0.67   ? Which::rightmost
                  : kind < 0.74 ? Which::leftmost
                  : kind < 0.81 ? Which::largest
                                : Which::nearest;
  if (options.which == Which::nearest) choose_target(specimen, random, question);
  return question;
}

std::vector<TrueValue> most_wanted(const Specimen& specimen, const Question& question) {
  std::vector<TrueValue> values = specimen.spectrum;
  const auto rank = [&](const TrueValue& known) {
    const auto& box = question.options.region;
    return std::pair(box && depth_in(*box, known.value) < 0, question.key(known.value));
  };
  std::stable_sort(values.begin(), values.end(),
                   [&](const TrueValue& x, const TrueValue& y) { return rank(x) < rank(y); });
  return values;
}

double depth_in(const Rectangle& box, Complex z) {
  return std::min(
      {z.real() - box.min_re, box.max_re - z.real(), z.imag() - box.min_im, box.max_im - z.imag()});
}

std::string in_words(Complex z) {
  return z.imag() == 0 ? fmt::format("{:.12g}", z.real())
                       : fmt::format("{:.12g}{:+.12g}i", z.real(), z.imag());
}

}  // namespace rakes::gauntlet
