// The two ways to the Schur form: check, scale, reduce if need be, iterate, and report.

#include <string>

#include "dense/iteration.hpp"
#include "dense/preparation.hpp"
#include "dense/schur_form.hpp"
#include "dense/triangular_reduction.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

// In rounding errors of A and of B: the size of a diagonal entry that shows a singular pair.
constexpr double singular_tolerance = 4;

template <class T>
Pair<T> checked(Pair<T> pair, const SchurOptions& options) {
  if (options.eigenvalues_only) pair.q = pair.z = {};
  require_shape(pair);
  require_finite(pair);
  if (options.shifts < 0) {
    throw InputError("shifts >= 0 is needed, but shifts is " + std::to_string(options.shifts));
  }
  if (options.max_iterations_per_eigenvalue < 0) {
    throw InputError("max_iterations_per_eigenvalue >= 0 is needed, but it is " +
                     std::to_string(options.max_iterations_per_eigenvalue));
  }
  return pair;
}

// Scales the diagonal block `range` and iterates on it. reduce(rounding) makes it Hessenberg first,
// and returns the part that is not triangular yet.
template <class T, class Reduce>
SchurReport solve(const Pair<T>& pair, Range range, const SchurOptions& options,
                  const Reduce& reduce) {
  const MatrixView<T> a = square(pair.a, range);
  const MatrixView<T> b = square(pair.b, range);
  SchurReport report;
  bool singular = false;
  {
    const UnitScaling<T> scaling(a, b);
    const Negligible rounding = Negligible::normwise(a, b);
    const Triangularized reduced = reduce(rounding);
    report = iterate(pair, reduced.range, options, rounding);
    singular = reduced.singular;
    for (Index j = 0; j < range.size(); j += diagonal_block_at(Pair<T>{a, b}, j)) {
      const Index size = diagonal_block_at(Pair<T>{a, b}, j);
      singular |= largest_entry(a.block(j, j, size, size)) <= singular_tolerance * rounding.a &&
                  largest_entry(b.block(j, j, size, size)) <= singular_tolerance * rounding.b;
    }
  }
  for (Index j = 0; j < report.unconverged; ++j) {
    report.eigenvalues.push_back({pair.a(j, j), pair.b(j, j)});
  }
  read_eigenvalues(pair, {report.unconverged, pair.a.rows()}, report.eigenvalues);
  for (const Ratio& value : report.eigenvalues) singular |= value.alpha == 0.0 && value.beta == 0.0;
  if (report.unconverged > 0) {
    report.status = Status::not_converged;
  } else if (singular) {
    report.status = Status::singular_pair;
  }
  return report;
}

}  // namespace

template <class T>
SchurReport hessenberg_schur(Pair<T> pair, const SchurOptions& options) {
  pair = checked(pair, options);
  require_hessenberg(pair);
  const Range all{0, pair.a.rows()};
  return solve(pair, all, options, [&](const Negligible&) { return Triangularized{all}; });
}

template <class T>
SchurReport schur(Pair<T> pair, const SchurOptions& options) {
  pair = checked(pair, options);
  const Range range = isolate_eigenvalues(pair);
  return solve(pair, range, options, [&](const Negligible& rounding) {
    const Triangularized reduced = triangularize(pair, range, rounding);
    reduce_to_hessenberg_triangular(pair, reduced.range, options.monitor);
    return reduced;
  });
}

template SchurReport hessenberg_schur(Pair<double>, const SchurOptions&);
template SchurReport hessenberg_schur(Pair<Complex>, const SchurOptions&);
template SchurReport schur(Pair<double>, const SchurOptions&);
template SchurReport schur(Pair<Complex>, const SchurOptions&);

}  // namespace rakes::dense
