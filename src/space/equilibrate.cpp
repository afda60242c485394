#include "space/equilibrate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <rakes/error.hpp>

namespace rakes::space {
namespace {

/// Column sums within this factor of 1 are balanced enough.
constexpr double balanced_within = 1.5;
/// Sinkhorn's iteration never settles on a reducible pattern, and would scale without bound.
constexpr int most_sweeps = 50;
/// Column factors change the norm that eigenvectors are accurate in, so they are used only if
/// they differ by more than this.
constexpr double least_useful_spread = 16;
/// Balancing must shrink the largest row ratio by this factor to be used.
constexpr double least_useful_gain = 64;

/// The row sums of |A| C and |B| C, for the owned entries of the diagonal C.
RowSums row_sums(const MergedPencil& pencil, const std::vector<double>& owned_columns) {
  const std::vector<double> columns = pencil.halo.spread(owned_columns);
  RowSums sums{std::vector<double>(pencil.rows()), std::vector<double>(pencil.rows())};
  for (std::size_t i = 0; i < pencil.rows(); ++i) {
    double a = 0;
    double b = 0;
    for (std::size_t k = pencil.offsets[i]; k < pencil.offsets[i + 1]; ++k) {
      a += pencil.a.magnitude(k) * columns[pencil.columns[k]];
      b += pencil.b.magnitude(k) * columns[pencil.columns[k]];
    }
    sums.a[i] = a;
    sums.b[i] = b;
  }
  return sums;
}

/// The geometric mean of the row ratios of A to B, as a power of two. Scaling rows leaves it alone.
double typical_ratio(const Comm& comm, const RowSums& sums) {
  std::int64_t exponents = 0;
  std::int64_t count = 0;
  for (std::size_t i = 0; i < sums.a.size(); ++i) {
    if (sums.a[i] == 0 || sums.b[i] == 0) continue;
    exponents += std::ilogb(sums.a[i]) - std::ilogb(sums.b[i]);
    ++count;
  }
  exponents = comm.sum(exponents);
  count = comm.sum(count);
  if (count == 0) return 1;
  const double mean = std::floor(static_cast<double>(exponents) / static_cast<double>(count) + 0.5);
  return std::ldexp(1.0, static_cast<int>(mean));
}

double least_unit(const Comm& comm, const RowSums& sums, Time time) {
  if (time == Time::continuous) return 0;
  double largest = 0;
  for (std::size_t i = 0; i < sums.a.size(); ++i) {
    if (sums.b[i] > 0) largest = std::max(largest, std::min(sums.a[i] / sums.b[i], 1.0));
  }
  largest = comm.max(largest);
  return largest > 0 ? power_of_two_near(largest) : 0;
}

std::vector<double> column_sums(const MergedPencil& pencil, const Scaling& scaling) {
  std::vector<double> local(pencil.halo.columns());
  pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    local[j] +=
        scaling.a_rows[i] * pencil.a.magnitude(k) + scaling.b_rows[i] * pencil.b.magnitude(k);
  });
  std::vector<double> sums = pencil.halo.collect(local);
  for (std::size_t j = 0; j < sums.size(); ++j) sums[j] *= scaling.columns[j];
  return sums;
}

/// Collective. Column factors that balance A, with each row divided by the size of B's, as
/// Osborne's iteration does; or ones, unless that shrinks the largest row ratio by much. A
/// second-order system in first-order form needs this: where B is light, Sinkhorn's iteration
/// hardly sees it.
std::vector<double> balanced_columns(const MergedPencil& pencil) {
  const Comm& comm = pencil.layout.comm();
  std::vector<double> columns(pencil.rows(), 1.0);
  double first = 0;
  double largest = 0;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    const RowSums rows = row_sums(pencil, columns);
    if (comm.any(std::count(rows.b.begin(), rows.b.end(), 0.0) > 0)) break;
    std::vector<double> sums(pencil.halo.columns());
    pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
      sums[j] += pencil.a.magnitude(k) / rows.b[i];
    });
    sums = pencil.halo.collect(sums);
    const double before = largest;
    largest = 0;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const double ratio = rows.a[i] / rows.b[i];
      largest = std::max(largest, ratio);
      // Half of Osborne's step, since all columns move at once.
      const double factor = std::sqrt(std::sqrt(ratio / (sums[i] * columns[i])));
      if (std::isnormal(factor)) columns[i] *= factor;
    }
    largest = comm.max(largest);
    if (sweep == 0) first = largest;
    if (sweep > 0 && !(largest * balanced_within < before)) break;
  }
  if (!(largest * least_useful_gain < first)) columns.assign(columns.size(), 1.0);
  return columns;
}

void refuse_empty_lines(const MergedPencil& pencil) {
  std::vector<double> local(pencil.halo.columns());
  for (const std::uint32_t j : pencil.columns) local[j] = 1;
  const std::vector<double> used = pencil.halo.collect(local);
  pencil.layout.comm().together([&] {
    for (std::size_t i = 0; i < pencil.rows(); ++i) {
      const bool empty_row = pencil.offsets[i] == pencil.offsets[i + 1];
      if (empty_row || used[i] == 0)
        refuse_empty_line(pencil.layout, i, empty_row ? "row" : "column");
    }
  });
}

}  // namespace

double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x * std::sqrt(2.0))); }

double spread_of(const Comm& comm, const std::vector<double>& values) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const double x : values) {
    least = std::min(least, x);
    most = std::max(most, x);
  }
  return comm.max(most) / comm.min(least);
}

void normalise_rows(const Comm& comm, const RowSums& sums, Scaling& scaling,
                    std::optional<double> unit) {
  const auto overflows = [](const std::vector<double>& values) {
    return std::any_of(values.begin(), values.end(), [](double x) { return std::isinf(x); });
  };
  const bool sums_overflow = comm.any(overflows(sums.a) || overflows(sums.b));
  if (!sums_overflow) {
    scaling.unit =
        unit ? *unit : std::max(typical_ratio(comm, sums), least_unit(comm, sums, scaling.time));
  }
  for (std::size_t i = 0; i < sums.a.size(); ++i) {
    scaling.a_rows[i] = 1 / (sums.a[i] + scaling.unit * sums.b[i]);
    scaling.b_rows[i] = scaling.unit * scaling.a_rows[i];
  }
  if (sums_overflow || !std::isnormal(scaling.unit) ||
      comm.any(overflows(scaling.a_rows) || overflows(scaling.b_rows))) {
    throw InputError(
        "the entries of A and B, or their ratios, are at the limits of double precision: rescale "
        "the pencil");
  }
}

void refuse_empty_line(const Layout& layout, std::size_t index, const char* line) {
  const std::int64_t id = layout.global_id(static_cast<Index>(index));
  throw InputError(
      fmt::format("the pencil is singular: the {} with global index {} (number {} in a file) "
                  "is zero in both A and B",
                  line, id, id + 1));
}

Scaling equilibrate(MergedPencil& pencil, std::optional<double> unit, Time time) {
  refuse_empty_lines(pencil);
  const Comm& comm = pencil.layout.comm();
  const std::vector<double> ones(pencil.rows(), 1.0);
  Scaling scaling{ones, ones, balanced_columns(pencil), 1, time};
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    normalise_rows(comm, row_sums(pencil, scaling.columns), scaling, unit);
    const std::vector<double> sums = column_sums(pencil, scaling);
    const double spread = spread_of(comm, sums);
    if (spread <= balanced_within * balanced_within || !std::isfinite(spread)) break;
    for (std::size_t j = 0; j < sums.size(); ++j) scaling.columns[j] /= sums[j];
  }
  if (spread_of(comm, scaling.columns) <= least_useful_spread) scaling.columns = ones;
  for (double& factor : scaling.columns) factor = power_of_two_near(factor);
  normalise_rows(comm, row_sums(pencil, scaling.columns), scaling, unit);
  for (std::size_t i = 0; i < pencil.rows(); ++i) {
    scaling.a_rows[i] = power_of_two_near(scaling.a_rows[i]);
    scaling.b_rows[i] = scaling.unit * scaling.a_rows[i];
  }

  const std::vector<double> columns = pencil.halo.spread(scaling.columns);
  const auto scale = [&](std::vector<double>& values, const std::vector<double>& rows) {
    if (values.empty()) return;
    pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
      values[k] = values[k] * columns[j] * rows[i];
    });
  };
  scale(pencil.a.real, scaling.a_rows);
  scale(pencil.a.imag, scaling.a_rows);
  scale(pencil.b.real, scaling.b_rows);
  scale(pencil.b.imag, scaling.b_rows);
  return scaling;
}

std::vector<bool> columns_in_b(const MergedPencil& pencil) {
  std::vector<double> sums(pencil.halo.columns());
  for (std::size_t k = 0; k < pencil.columns.size(); ++k)
    sums[pencil.columns[k]] += pencil.b.magnitude(k);
  sums = pencil.halo.spread(pencil.halo.collect(sums));
  return {sums.begin(), sums.end()};
}

std::vector<double> lighten_algebraic_unknowns(MergedPencil& pencil, Scaling& scaling) {
  const std::vector<bool> in_b = columns_in_b(pencil);
  for (std::vector<double>* values : {&pencil.a.real, &pencil.a.imag}) {
    for (std::size_t k = 0; k < values->size(); ++k) {
      if (!in_b[pencil.columns[k]]) (*values)[k] *= algebraic_factor;
    }
  }
  std::vector<double> factors(pencil.rows());
  for (std::size_t j = 0; j < factors.size(); ++j) {
    factors[j] = in_b[j] ? 1 : algebraic_factor;
    scaling.columns[j] *= factors[j];
  }
  return factors;
}

}  // namespace rakes::space
