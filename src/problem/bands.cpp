#include "problem/bands.hpp"

#include <algorithm>
#include <cmath>

namespace rakes::problem {
namespace {

/// The furthest that a row ratio may lie from the typical one in a single band, and one unit from
/// the next.
constexpr double widest = 0x1p20;
/// Ratios are taken no further than this from the typical one, which bounds the number of bands.
constexpr double furthest = 0x1p200;
/// Keeps the edges off the round numbers that eigenvalues like.
constexpr double edge_offset = 1.0471975511965976;
/// An edge that is this share of itself from every value stays. Errors beyond that mean nothing.
constexpr double ample_clearance = 0.1;

std::vector<Band> bands_with(const std::vector<double>& units) {
  std::vector<Band> bands;
  for (const double unit : units) {
    const double edge =
        bands.empty() ? 0 : edge_offset * std::sqrt(unit) * std::sqrt(bands.back().unit);
    if (!bands.empty()) bands.back().outer = edge;
    bands.push_back({unit, edge});
  }
  return bands;
}

}  // namespace

void RowRatios::add(double a, double b) {
  if (a == 0 || b == 0) return;
  least = std::min(least, a / b);
  most = std::max(most, a / b);
}

std::vector<Band> bands_of(RowRatios ratios, double typical, double circle) {
  if (const double lowest = std::min(circle, ratios.most); lowest > 0) {
    ratios.least = std::max(ratios.least, lowest);
    typical = std::max(typical, space::power_of_two_near(lowest));
  }
  if (ratios.least >= typical / widest && ratios.most <= typical * widest) return {Band{typical}};
  const double lowest = std::log2(std::max(ratios.least, typical / furthest));
  const double range = std::log2(std::min(ratios.most, typical * furthest)) - lowest;
  const int steps = std::max(1, static_cast<int>(std::ceil(range / std::log2(widest))));
  std::vector<double> units;
  for (int k = 0; k <= steps; ++k)
    units.push_back(std::exp2(std::round(lowest + range * k / steps)));
  return bands_with(units);
}

std::vector<Band> two_bands(double low, double high) { return bands_with({low, high}); }

double edge_clear_of(std::vector<double> moduli, double edge, bool is_outer) {
  const double ample = ample_clearance * edge;
  const double limit = edge + (is_outer ? -2 : 2) * ample;
  const auto is_far = [&](double modulus) { return !(std::abs(modulus - edge) < 3 * ample); };
  moduli.erase(std::remove_if(moduli.begin(), moduli.end(), is_far), moduli.end());
  std::sort(moduli.begin(), moduli.end());
  std::vector<double> places{edge, limit};
  for (std::size_t k = 1; k < moduli.size(); ++k) {
    const double middle = (moduli[k - 1] + moduli[k]) / 2;
    if ((middle < edge) != (middle < limit)) places.push_back(middle);
  }
  const auto clearance = [&](double place) {
    double least = ample;
    for (const double modulus : moduli) least = std::min(least, std::abs(modulus - place));
    return least;
  };
  return *std::max_element(places.begin(), places.end(),
                           [&](double x, double y) { return clearance(x) < clearance(y); });
}

double unit_circle_of(const space::ScaledPencil& pencil) {
  return pencil.scaling().time == space::Time::discrete ? 1 : 0;
}

std::vector<Band> bands_of(const space::ScaledPencil& pencil) {
  if (!pencil.has_entries()) return {Band{pencil.unit()}};
  const space::MergedPencil& entries = pencil.entries();
  RowRatios ratios;
  for (std::size_t i = 0; i < entries.rows(); ++i) {
    double a = 0;
    double b = 0;
    for (std::size_t k = entries.offsets[i]; k < entries.offsets[i + 1]; ++k) {
      a += entries.a.magnitude(k);
      b += entries.b.magnitude(k);
    }
    ratios.add(a, b);
  }
  return bands_of({pencil.comm().min(ratios.least) * pencil.unit(),
                   pencil.comm().max(ratios.most) * pencil.unit()},
                  pencil.unit(), unit_circle_of(pencil));
}

}  // namespace rakes::problem
