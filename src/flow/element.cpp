#include "flow/element.hpp"

#include <cmath>

namespace rakes::flow {
namespace {

using Vector = std::array<double, 2>;
constexpr std::size_t dimensions = 2;
constexpr std::size_t gauss_points = 9;

// Lagrange polynomials for the points -1, 0 and 1, numbered 0, 1 and 2.
double quadratic(std::size_t k, double s) {
  return k == 1 ? 1 - s * s : s * (s + static_cast<double>(k) - 1) / 2;
}
double quadratic_slope(std::size_t k, double s) {
  return k == 1 ? -2 * s : s + (static_cast<double>(k) - 1) / 2;
}
double linear(std::size_t k, double s) {
  return k == 1 ? 0 : (1 + (static_cast<double>(k) - 1) * s) / 2;
}

/// The shape functions at a Gauss point of the reference square.
struct GaussPoint {
  double weight = 0;
  std::array<double, element_nodes> velocity{};
  std::array<double, element_nodes> pressure{};
  std::array<Vector, element_nodes> gradient{};
};

std::array<GaussPoint, gauss_points> tabulate() {
  const std::array<double, 3> abscissas{-std::sqrt(0.6), 0, std::sqrt(0.6)};
  const std::array<double, 3> weights{5.0 / 9, 8.0 / 9, 5.0 / 9};
  std::array<GaussPoint, gauss_points> points;
  for (std::size_t q = 0; q < gauss_points; ++q) {
    const double s = abscissas[q / 3];
    const double t = abscissas[q % 3];
    points[q].weight = weights[q / 3] * weights[q % 3];
    for (std::size_t k = 0; k < element_nodes; ++k) {
      points[q].velocity[k] = shape(0, k, s, t);
      points[q].pressure[k] = shape(pressure, k, s, t);
      points[q].gradient[k] = {quadratic_slope(k / 3, s) * quadratic(k % 3, t),
                               quadratic(k / 3, s) * quadratic_slope(k % 3, t)};
    }
  }
  return points;
}

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1]; }

}  // namespace

double shape(int component, std::size_t k, double s, double t) {
  const auto polynomial = component == pressure ? linear : quadratic;
  return polynomial(k / 3, s) * polynomial(k % 3, t);
}

void integrate(std::array<double, 2> extent, const ElementFlow& flow, double viscosity,
               std::size_t test, const std::array<Integrals*, element_nodes>& sums) {
  static const auto points = tabulate();
  const Vector scale{2 / extent[0], 2 / extent[1]};

  for (const GaussPoint& point : points) {
    std::array<Vector, element_nodes> gradient{};
    Vector wind{};
    std::array<Vector, dimensions> wind_gradient{};
    for (std::size_t k = 0; k < element_nodes; ++k) {
      gradient[k] = {point.gradient[k][0] * scale[0], point.gradient[k][1] * scale[1]};
      for (std::size_t c = 0; c < dimensions; ++c) {
        wind[c] += flow[k][c] * point.velocity[k];
        wind_gradient[c][0] += flow[k][c] * gradient[k][0];
        wind_gradient[c][1] += flow[k][c] * gradient[k][1];
      }
    }

    const double weight = point.weight / (scale[0] * scale[1]);
    for (std::size_t k = 0; k < element_nodes; ++k) {
      Integrals& sum = *sums[k];
      const double mass = weight * point.velocity[test] * point.velocity[k];
      const double transport = weight * (viscosity * dot(gradient[test], gradient[k]) +
                                         point.velocity[test] * dot(wind, gradient[k]));
      sum.mass += mass;
      for (std::size_t c = 0; c < dimensions; ++c) {
        sum.oseen[c][c] += transport;
        sum.oseen[c][pressure] -= weight * gradient[test][c] * point.pressure[k];
        sum.oseen[pressure][c] -= weight * gradient[k][c] * point.pressure[test];
        sum.reaction[c][0] += mass * wind_gradient[c][0];
        sum.reaction[c][1] += mass * wind_gradient[c][1];
      }
    }
  }
}

}  // namespace rakes::flow
