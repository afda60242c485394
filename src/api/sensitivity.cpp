// First-order perturbation of eigenvalues. With the left and right vectors Y and X of the copies of
// a value, the rates of its branches are the eigenvalues of the small pair
// (Y^H (dA - value dB) X, Y^H B X): Lancaster, "On eigenvalues of matrices dependent on a
// parameter", Numer. Math. 6 (1964).
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <rakes/dense.hpp>
#include <rakes/sensitivity.hpp>

#include "claim/words.hpp"
#include "space/import.hpp"
#include "space/operators.hpp"
#include "space/products.hpp"

namespace rakes {
namespace {

using space::Block;
using Complex = std::complex<double>;
using Indices = std::vector<std::size_t>;

/// Values that differ by less than this many times their errors are copies.
constexpr double error_margin = 10;
/// Of the cosine. Rounding leaves the vectors of a Jordan block of order 4 about this close.
constexpr double parallel_within = 1e-7;

class Perturbation {
 public:
  Perturbation(const Pencil& pencil, const Result& result, const Matrix& da, const Matrix& db)
      : pencil_(space::checked(pencil)),
        layout_(space::layout_of(pencil_)),
        pairs_(result.pairs),
        da_(da),
        db_(db) {
    space::check_beside(pencil_, da, "dA/dp");
    space::check_beside(pencil_, db, "dB/dp");
  }

  /// The pairs, grouped into the copies of each value.
  std::vector<Indices> copies() const {
    std::vector<double> errors;
    std::vector<Indices> groups;
    for (std::size_t j = 0; j < pairs_.size(); ++j) {
      errors.push_back(error_margin * error(j));
      const auto is_copy = [&](std::size_t i) {
        return std::abs(pairs_[i].value - pairs_[j].value) <= errors[i] + errors[j];
      };
      const auto group = std::find_if(groups.begin(), groups.end(), [&](const Indices& members) {
        return std::any_of(members.begin(), members.end(), is_copy);
      });
      (group == groups.end() ? groups.emplace_back() : *group).push_back(j);
    }
    return groups;
  }

  std::vector<Complex> rates(const Indices& group) const {
    std::vector<Block> lefts;
    for (const std::size_t i : group) lefts.push_back(left(i));
    std::vector<Complex> change;
    std::vector<Complex> mass;
    for (const std::size_t j : group) {
      const Block x = right(j);
      const Block changed = product(da_, db_, pairs_[j].value, x);
      const Block image = space::multiply(pencil_.b(), x);
      for (const Block& y : lefts) {
        change.push_back(space::dot(y, changed));
        mass.push_back(space::dot(y, image));
        if (!std::isfinite(std::abs(change.back()))) {
          throw InputError("dA/dp or dB/dp has an entry that is NaN or infinite");
        }
      }
    }
    if (group.size() == 1) return {change[0] / mass[0]};

    const auto k = static_cast<dense::Index>(group.size());
    std::vector<Complex> branches(group.size(), std::numeric_limits<double>::infinity());
    if (is_defective(group)) return branches;
    const auto report = dense::schur<Complex>({{change.data(), k, k}, {mass.data(), k, k}});
    if (report.status != dense::Status::converged) return branches;
    std::transform(report.eigenvalues.begin(), report.eigenvalues.end(), branches.begin(),
                   [](const dense::Ratio& ratio) { return ratio.value(); });
    std::sort(branches.begin(), branches.end(),
              [](Complex x, Complex y) { return x.real() > y.real(); });
    return branches;
  }

 private:
  /// The solver gives true copies independent vectors.
  bool is_defective(const Indices& group) const {
    for (auto i = group.begin(); i != group.end(); ++i) {
      const auto is_parallel = [&](std::size_t j) {
        return std::abs(space::dot(right(*i), right(j))) > 1 - parallel_within;
      };
      if (std::any_of(group.begin(), i, is_parallel)) return true;
    }
    return false;
  }

  Block right(std::size_t j) const {
    return space::import_vector(layout_, pairs_[j].vector, "a vector of the result");
  }

  Block left(std::size_t j) const {
    const std::optional<ComplexVector>& y = pairs_[j].left;
    if (y) return space::import_vector(layout_, *y, "a left vector of the result");
    throw InputError(fmt::format(
        "the eigenvalue {} has no left vector: set Options::left, and see the result's warnings",
        claim::in_words(pairs_[j].value)));
  }

  /// (a - value b) x, where an empty matrix is zero.
  static Block product(const Matrix& a, const Matrix& b, Complex value, const Block& x) {
    Block sum(x.layout(), 2);
    sum.set_zero();
    if (!space::parts_of(a).empty()) sum.add(1, space::multiply(a, x));
    if (!space::parts_of(b).empty()) sum.add(-value, space::multiply(b, x));
    return sum;
  }

  /// |y|^T |A x - value B x| / |y^H B x| bounds the error to first order, in any units of the rows
  /// and columns.
  double error(std::size_t j) const {
    const Complex value = pairs_[j].value;
    const Block x = right(j);
    const Block y = left(j);
    const Block r = product(pencil_.a(), pencil_.b(), value, x);
    const auto [y_re, y_im, r_re, r_im] =
        std::array{y.column(0), y.column(1), r.column(0), r.column(1)};
    double sum = 0;
    for (space::Index i = 0; i < r.rows(); ++i) {
      sum += std::hypot(y_re[i], y_im[i]) * std::hypot(r_re[i], r_im[i]);
    }
    const double mass = std::abs(space::dot(y, space::multiply(pencil_.b(), x)));
    return layout_.comm().sum(sum) / mass +
           std::numeric_limits<double>::epsilon() * std::abs(value);
  }

  Pencil pencil_;
  space::Layout layout_;
  const std::vector<Eigenpair>& pairs_;
  const Matrix& da_;
  const Matrix& db_;
};

}  // namespace

std::vector<Complex> sensitivities(const Pencil& pencil, const Result& result, const Matrix& da,
                                   const Matrix& db) {
  const Perturbation perturbation(pencil, result, da, db);
  std::vector<Complex> derivatives(result.pairs.size());
  for (const Indices& group : perturbation.copies()) {
    const std::vector<Complex> rates = perturbation.rates(group);
    for (std::size_t k = 0; k < group.size(); ++k) derivatives[group[k]] = rates[k];
  }
  return derivatives;
}

}  // namespace rakes
