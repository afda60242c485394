#include "certificate/bound.hpp"

#include <algorithm>

#include "dense/lapack.hpp"
#include "shifted/pole.hpp"
#include "space/small.hpp"
#include "tuning/tuning.hpp"

namespace rakes::certificate {
namespace {

using space::view;
using Matrix = Small<Complex>;

/// H - z G = Q [R; 0]. Q is a product of small unitary matrices along the diagonal.
class BandedQr {
 public:
  BandedQr(const Relation& relation, Complex z) : r_(relation.h) {
    dense::add_multiple(r_.size(), -z, relation.g.data(), r_.data());
    const Index k = r_.cols();
    for (Index first = 0; first < k; first += panel) {
      const Index columns = std::min(panel, k - first);
      const Index rows = columns + width;
      const auto reflectors =
          dense::Reflectors<Complex>::qr(view(r_).block(first, first, rows, columns));
      Matrix& q = factors_.emplace_back(Matrix::Identity(rows, rows));
      reflectors.apply(dense::Side::left, dense::Form::plain, view(q));
      dense::multiply_by_adjoint_from_left<Complex>(
          view(q), view(r_).block(first, first + columns, rows, k - first - columns));
    }
  }

  /// Returns the a that minimises |x - (H - z G) a|, and that minimum. Uses x up.
  std::pair<Matrix, double> solve(Matrix& x) const {
    Index first = 0;
    for (const Matrix& q : factors_) {
      dense::multiply_by_adjoint_from_left<Complex>(view(q),
                                                    view(x).block(first, 0, q.rows(), x.cols()));
      first += panel;
    }
    const Index k = r_.cols();
    Matrix a = x.topRows(k);
    dense::solve_upper(view(r_).block(0, 0, k, k), view(a));
    return {std::move(a), x.bottomRows(x.rows() - k).norm()};
  }

 private:
  static constexpr Index panel = 12;

  Matrix r_;
  std::vector<Matrix> factors_;
};

/// A polynomial in x = |z - centre| / unit, with positive coefficients.
using Polynomial = std::vector<double>;

/// Adds factor x^shift (a + b x)^power.
void add_power(Polynomial& sum, std::size_t shift, double factor, double a, double b,
               std::size_t power) {
  sum.resize(std::max(sum.size(), shift + power + 1));
  if (power == 0) {
    sum[shift] += factor;
    return;
  }
  add_power(sum, shift, factor * a, a, b, power - 1);
  add_power(sum, shift + 1, factor * b, a, b, power - 1);
}

/// Adds the second term of the bound for the part x^shift a. Since y^H = (beta z - alpha) y^H S,
/// each of a segment's errors serves. No column of H has a norm above 1, and none of G above beta,
/// or at infinity above 1.
void add_noise(Polynomial& sum, std::size_t shift, const Relation& relation, const Matrix& a,
               Complex centre, double unit) {
  Index first = 0;
  for (const Segment& segment : relation.segments) {
    const shifted::Pole pole(segment.pole);
    const double norm = a.middleRows(first, segment.columns).norm();
    const double distance = std::abs(pole.beta * centre - pole.alpha);
    const auto size = [&](std::size_t m) { return segment.errors[m] * std::pow(distance, m); };
    std::size_t best = 0;
    for (std::size_t m = 1; m < segment.errors.size(); ++m) best = size(m) < size(best) ? m : best;
    add_power(sum, shift, norm * segment.errors[best], distance, pole.beta * unit, best + 1);
    const double g = pole.beta == 0 ? 1 : pole.beta;
    add_power(sum, shift, norm * dense_error, 1 + g * std::abs(centre), g * unit, 1);
    first += segment.columns;
  }
}

/// About the largest x for which the polynomial is at most `limit`,
/// and never more. Zero if one is NaN.
double reach_of(const Polynomial& coefficients, double limit) {
  double low = 0x1p-200;
  double high = 0x1p200;
  const auto passes = [&](double x) {
    double sum = 0;
    for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) sum = sum * x + *c;
    return sum <= limit;
  };
  if (!passes(low)) return 0;
  while (high > 1.01 * low) {
    const double middle = std::sqrt(low * high);
    (passes(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

// With z = centre + unit x and a(z) = sum of x^m a_m for m up to M,
//     F - (H - z G) a(z) = sum of x^m r_m + x^(M + 1) unit G a_M,
// where a_0 solves the least-squares problem for F, a_m that for unit G a_(m - 1), and r_m is the
// residual.
Reach reach_about(const Relation& relation, Complex centre, double threshold, double enough) {
  const BandedQr qr(relation, centre);
  Matrix x = Matrix::Zero(relation.h.rows(), width);
  x.topRows(width) = relation.f;
  Reach reach;
  Polynomial sum{0};
  double unit = 1;
  for (std::size_t m = 0; reach.terms < tuning::survey.terms && (m == 0 || reach.radius < enough);
       ++m) {
    ++reach.terms;
    const auto [a, residual] = qr.solve(x);
    x.setZero();
    if (a.size() > 0)
      dense::multiply<Complex>(dense::Form::plain, view(relation.g), view(a), view(x));
    // About the distance to the spectrum, so that the terms neither overflow nor underflow.
    if (m == 0 && std::isnormal(x.norm())) unit = relation.f.norm() / x.norm();
    x *= unit;
    add_noise(sum, m, relation, a, centre, unit);
    if (m == 0) {
      reach.residual = std::isnan(residual) ? 0 : residual;
      reach.noise = std::isnan(sum[0] + residual) ? region::infinity : sum[0];
      if (reach.residual + reach.noise > tuning::survey.passing_share * threshold) break;
    }
    add_power(sum, m, residual, 0, 0, 0);
    const double limit = unit * reach_of(sum, threshold);
    Polynomial whole = sum;
    add_power(whole, m + 1, x.norm(), 0, 0, 0);
    reach.radius = std::max(reach.radius, unit * reach_of(whole, threshold));
    // Further terms only shrink the remainder.
    if (reach.radius >= 0.8 * limit) break;
  }
  return reach;
}

// Entries of modulus 1 and unrelated phases have a part of about 1 along any direction.
double resolvent_norm(const Relation& relation, Complex z) {
  if (relation.size() == 0) return 0;
  Matrix x(relation.h.rows(), 1);
  for (Index i = 0; i < x.rows(); ++i) x(i, 0) = std::polar(1.0, static_cast<double>(i * i));
  const Matrix a = BandedQr(relation, z).solve(x).first;
  dense::multiply<Complex>(dense::Form::plain, view(relation.g), view(a), view(x));
  return x.norm();
}

}  // namespace rakes::certificate
