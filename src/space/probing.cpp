#include "space/probing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <rakes/error.hpp>

namespace rakes::space {
namespace {

constexpr std::uint64_t probe_seed = 0x6d61747269782d66;
/// With this many, the estimate of a row's norm is off by a factor of 4 once in ten million.
constexpr std::uint64_t probes = 16;
/// The mean of |z| for a standard Gaussian z.
constexpr double mean_modulus = 0.7978845608028654;
/// (1e-12)^(1/20) is a quarter.
constexpr int growth_steps = 20;
constexpr int norm_steps = 8;
/// Products by finite differences are linear to about 1e-8; this is far from that.
constexpr double linear_within = 1e-4;
constexpr double few_roundings = 16 * std::numeric_limits<double>::epsilon();

Block probe(const Layout& layout, std::uint64_t number) {
  return Block::gaussian(layout, 1, probe_seed, number);
}

/// Calls visit(row, entry) for the owned entries of a real or complex vector.
template <class Visit>
void for_each_entry(const Block& x, Visit&& visit) {
  const double* real = x.column(0);
  const double* imag = x.columns() == 2 ? x.column(1) : nullptr;
  for (std::size_t i = 0; i < static_cast<std::size_t>(x.rows()); ++i) {
    visit(i, std::complex<double>(real[i], imag == nullptr ? 0 : imag[i]));
  }
}

double magnitude(std::complex<double> z) {
  return z.imag() == 0 ? std::abs(z.real()) : std::abs(z);
}

double one_norm(const Block& x) {
  double sum = 0;
  for_each_entry(x, [&](std::size_t, std::complex<double> z) { sum += magnitude(z); });
  return x.layout().comm().sum(sum);
}

/// The largest |M x| / |x| over the vectors of a power iteration.
template <class Norm>
double power_iteration(const Layout& layout, const Product& product, int steps, Norm&& norm) {
  const auto rows = static_cast<std::size_t>(layout.local_size());
  Block x = probe(layout, 0);
  double length = norm(x);
  double largest = 0;
  for (int step = 0; step < steps && std::isnormal(length); ++step) {
    x.scale_rows(std::vector<double>(rows, 1 / length));
    x = product(x);
    length = norm(x);
    largest = std::max(largest, length);
  }
  return largest;
}

}  // namespace

void check_products(const Layout& layout, const Product& product, const char* name) {
  Block x = probe(layout, 0);
  const Block y = probe(layout, 1);
  Block defect = product(x);
  layout.comm().together([&] {
    for_each_entry(defect, [&](std::size_t i, std::complex<double> z) {
      if (std::isfinite(z.real()) && std::isfinite(z.imag())) return;
      throw InputError(fmt::format("a product with {} has NaN or Inf at global row {}", name,
                                   layout.global_id(static_cast<Index>(i))));
    });
  });
  const double size = defect.norm();
  defect.add(1, product(y));
  x.add(1, y);
  defect.add(-1, product(x));
  if (!(defect.norm() <= linear_within * size)) {
    throw InputError(
        fmt::format("{0} is not linear: {0} (x + y) and {0} x + {0} y differ by {1:.1e} of their "
                    "size. Leave sources and boundary values out of apply()",
                    name, defect.norm() / size));
  }
}

std::vector<double> row_norms(const Layout& layout, const Product& product) {
  std::vector<double> norms(static_cast<std::size_t>(layout.local_size()));
  // Moduli, unlike squares, cannot overflow or vanish.
  for (std::uint64_t k = 0; k < probes; ++k) {
    for_each_entry(product(probe(layout, k)), [&](std::size_t i, std::complex<double> z) {
      norms[i] += magnitude(z) / (mean_modulus * probes);
    });
  }
  return norms;
}

double one_norm_from_below(const Layout& layout, const Product& product) {
  return power_iteration(layout, product, norm_steps, one_norm);
}

double largest_growth(const Layout& layout, const Product& product) {
  return power_iteration(layout, product, growth_steps, [](const Block& x) { return x.norm(); });
}

// Each entry is the least-squares fit of (M z)_i by a multiple of z_i.
Diagonal diagonal_of(const Layout& layout, const Product& product) {
  const auto rows = static_cast<std::size_t>(layout.local_size());
  Diagonal diagonal{std::vector<std::complex<double>>(rows), std::vector<bool>(rows, true)};
  std::vector<double> weights(rows);
  for (std::uint64_t k = 0; k < probes; ++k) {
    const Block vector = probe(layout, k);
    const double* z = vector.column(0);
    for_each_entry(product(vector), [&](std::size_t i, std::complex<double> image) {
      const std::complex<double> miss = image - diagonal.entries[i] * z[i];
      if (k > 0 && magnitude(miss) > few_roundings * magnitude(image)) diagonal.is_lone[i] = false;
      weights[i] += z[i] * z[i];
      diagonal.entries[i] += miss * (z[i] / weights[i]);
    });
  }
  return diagonal;
}

}  // namespace rakes::space
