#include "space/estimated_scaling.hpp"

#include <algorithm>
#include <cmath>

#include "space/operators.hpp"
#include "space/probing.hpp"

namespace rakes::space {
namespace {

/// Estimates of equal norms differ by up to this many binary exponents from the commonest.
constexpr int noise_exponents = 2;
/// Column norms within this factor of each other need no scaling.
constexpr double balanced_spread = 64;
/// A norm within this factor of 1 may be off by chance alone, and chasing it would only add noise.
constexpr double chance_factor = 2;
/// Each sweep costs 64 products.
constexpr int most_sweeps = 20;

/// Rounds to powers of two, and gives one value to the factors that may differ by chance only.
/// Random factors on the rows of a uniform stencil would slow an iterative solver down.
void smooth(const Comm& comm, std::vector<double>& factors) {
  constexpr int bias = 1100;  // beyond the exponent of any double
  const auto bin_of = [](double x) {
    return std::clamp(std::ilogb(power_of_two_near(x)), -bias + noise_exponents,
                      bias - noise_exponents) +
           bias;
  };
  std::vector<double> histogram(2 * bias + 1);
  double* counts = histogram.data();
  for (const double x : factors) ++counts[bin_of(x)];
  comm.sum(counts, histogram.size());

  std::vector<double> values(histogram.size());
  for (;;) {
    const auto mode = static_cast<int>(std::max_element(counts, counts + 2 * bias + 1) - counts);
    if (counts[mode] == 0) break;
    for (int bin = mode - noise_exponents; bin <= mode + noise_exponents; ++bin) {
      if (counts[bin] > 0) values[static_cast<std::size_t>(bin)] = std::ldexp(1.0, mode - bias);
      counts[bin] = 0;
    }
  }
  for (double& x : factors) x = values[static_cast<std::size_t>(bin_of(x))];
}

/// The norms of the rows of M D, or of its adjoint times D, for a diagonal D.
std::vector<double> norms(const Layout& layout, const Matrix& matrix,
                          const std::vector<double>& diagonal, Form form) {
  return row_norms(layout, [&](const Block& x) {
    Block scaled = x.copy(1);
    scaled.scale_rows(diagonal);
    return multiply(matrix, scaled, form);
  });
}

void refuse_zeros(const Layout& layout, const std::vector<double>& a, const std::vector<double>& b,
                  const char* line) {
  layout.comm().together([&] {
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i] == 0 && b[i] == 0) refuse_empty_line(layout, i, line);
    }
  });
}

/// Sets the unit and the row factors for the present column factors.
void fit_rows(const Pencil& pencil, const Layout& layout, Scaling& scaling) {
  const RowSums sums{norms(layout, pencil.a(), scaling.columns, Form::plain),
                     norms(layout, pencil.b(), scaling.columns, Form::plain)};
  refuse_zeros(layout, sums.a, sums.b, "row");
  normalise_rows(layout.comm(), sums, scaling);
}

/// One sweep over the column factors. False if it leaves them as they are.
bool fit_columns(const Pencil& pencil, const Layout& layout, bool is_first, Scaling& scaling) {
  std::vector<double> sums = norms(layout, pencil.a(), scaling.a_rows, Form::adjoint);
  const std::vector<double> b = norms(layout, pencil.b(), scaling.b_rows, Form::adjoint);
  refuse_zeros(layout, sums, b, "column");
  for (std::size_t j = 0; j < sums.size(); ++j) sums[j] = (sums[j] + b[j]) * scaling.columns[j];
  const double spread = spread_of(layout.comm(), sums);
  if ((is_first && spread <= balanced_spread) || !std::isfinite(spread)) return false;
  bool has_changed = false;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    if (!is_first && std::max(sums[j], 1 / sums[j]) <= chance_factor) continue;
    scaling.columns[j] /= sums[j];
    has_changed = true;
  }
  return layout.comm().any(has_changed);
}

}  // namespace

Scaling estimate_scaling(const Pencil& pencil, Time time) {
  const Layout layout = layout_of(pencil);
  const Comm& comm = layout.comm();
  check_products(
      layout, [&](const Block& x) { return multiply(pencil.a(), x); }, "A");
  check_products(
      layout, [&](const Block& x) { return multiply(pencil.b(), x); }, "B");

  const std::vector<double> ones(static_cast<std::size_t>(layout.local_size()), 1.0);
  Scaling scaling{ones, ones, ones, 1, time};
  fit_rows(pencil, layout, scaling);

  const int sweeps = has_transposes(pencil) ? most_sweeps : 0;
  int sweep = 0;
  for (; sweep < sweeps && fit_columns(pencil, layout, sweep == 0, scaling); ++sweep) {
    fit_rows(pencil, layout, scaling);
  }
  if (sweep > 0) {
    smooth(comm, scaling.columns);
    fit_rows(pencil, layout, scaling);
  }
  smooth(comm, scaling.a_rows);
  for (std::size_t i = 0; i < ones.size(); ++i)
    scaling.b_rows[i] = scaling.unit * scaling.a_rows[i];
  return scaling;
}

// The zero columns of a mass matrix are as a rule those of its zero rows, which one product checks.
std::vector<bool> algebraic_unknowns(const Pencil& pencil) {
  const Layout layout = layout_of(pencil);
  const std::vector<double> ones(static_cast<std::size_t>(layout.local_size()), 1.0);
  std::vector<double> mask =
      norms(layout, pencil.b(), ones, has_transposes(pencil) ? Form::adjoint : Form::plain);
  for (double& x : mask) x = x == 0 ? 1 : 0;
  Block x = Block::gaussian(layout, 1, 0, 0);
  x.scale_rows(mask);
  if (multiply(pencil.b(), x).norm() > 0) std::fill(mask.begin(), mask.end(), 0.0);
  return {mask.begin(), mask.end()};
}

}  // namespace rakes::space
