// Balancing after Lemonnier and Van Dooren, "Balancing regular matrix pencils": scale the rows and
// the columns in turn until those of |A| / max |A| + |B| / max |B| have about equal sums.

#include <numeric>

#include "dense/matrix.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

// A pair with a triangular pattern approaches its balance without end; others need a few sweeps.
constexpr int most_sweeps = 30;

template <class T>
class Balancer {
 public:
  explicit Balancer(const Pair<T>& pair)
      : pair_(pair),
        a_weight_(unit_scale(largest_entry(pair.a))),
        b_weight_(unit_scale(largest_entry(pair.b))) {}

  // Brings the sum of each row, or column, to within a factor 2 of the mean, and multiplies
  // `scales` by the factors. Returns whether anything changed.
  bool equalize(bool rows, std::vector<double>& scales) {
    const Index n = length(scales);
    std::vector<double> sums(scales.size());
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i < n; ++i) {
        at(sums, rows ? i : j) += abs1(a_weight_ * pair_.a(i, j)) + abs1(b_weight_ * pair_.b(i, j));
      }
    }
    // No entry may outgrow the range of a double.
    const double ceiling = std::numeric_limits<double>::max() / 4 * std::min(a_weight_, b_weight_);
    const double mean = std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(n);
    const double target = std::min(mean, ceiling);

    std::vector<double> factors(scales.size(), 1.0);
    bool changed = false;
    for (Index k = 0; k < n; ++k) {
      const double factor = std::exp2(std::trunc(std::log2(target / at(sums, k))));
      if (factor == 1.0 || !std::isnormal(factor * at(scales, k))) continue;
      at(factors, k) = factor;
      at(scales, k) *= factor;
      changed = true;
    }
    for (Index j = 0; changed && j < n; ++j) {
      for (Index i = 0; i < n; ++i) {
        pair_.a(i, j) *= at(factors, rows ? i : j);
        pair_.b(i, j) *= at(factors, rows ? i : j);
      }
    }
    return changed;
  }

 private:
  Pair<T> pair_;
  double a_weight_;
  double b_weight_;
};

}  // namespace

template <class T>
Balancing balance(Pair<T> pair) {
  pair.q = pair.z = {};
  require_shape(pair);
  require_finite(pair);
  const std::vector<double> ones(static_cast<std::size_t>(pair.a.rows()), 1.0);
  Balancing result{ones, ones};
  Balancer<T> balancer(pair);
  for (int sweep = 0; sweep < most_sweeps && !ones.empty(); ++sweep) {
    const bool rows_changed = balancer.equalize(true, result.rows);
    if (!balancer.equalize(false, result.cols) && !rows_changed) break;
  }
  return result;
}

template Balancing balance(Pair<double>);
template Balancing balance(Pair<Complex>);

}  // namespace rakes::dense
