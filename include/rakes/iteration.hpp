#pragma once

/// \file
/// The steps of the method, one by one. See docs/library.md.

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/progress.hpp>
#include <rakes/result.hpp>
#include <vector>

namespace rakes {

/// The rational Krylov method step by step, for a driver of your own. It certifies nothing.
///
/// The members that say so are collective, and every rank must pass the same arguments.
class Iteration {
 public:
  /// Starts from the options' start vectors, or else from a random one. Collective. The options
  /// also give the solver, the arithmetic, the tolerance and the order of the values. Those
  /// that steer a whole run have no effect: limits, poles, checkpoints, the monitor, stop and pole
  /// rule, left vectors and timers. Throws as eigs() does.
  explicit Iteration(const Pencil& pencil, const Options& options = {});
  /// Frees the basis and the factorisations. Collective.
  ~Iteration();
  /// It cannot be copied.
  Iteration(const Iteration&) = delete;
  /// It cannot be assigned.
  Iteration& operator=(const Iteration&) = delete;

  /// One shifted solve, which adds a step, or two for a complex pole of a real basis. Collective.
  /// A pole on an eigenvalue is moved off it. Does nothing once the space is invariant.
  /// Throws InputError for a pole that is NaN.
  void expand(std::complex<double> pole);

  /// The finite Ritz values, most wanted first. Collective.
  std::vector<Estimate> extract();

  /// The Ritz pair for a value of the latest extract(), converged or not, with its backward error
  /// from A and B. Collective. Throws InputError if there is no such value, as after an expand()
  /// or a filter().
  Eigenpair pair(std::size_t index) const;

  /// Restarts with the implicit RQZ filter, which removes one step for each shift and
  /// damps the eigenvalues near the shifts. Collective. An infinite shift removes a part along the
  /// infinite eigenvalues. Throws InputError if the space is invariant, a shift is NaN, or a real
  /// basis gets a complex shift without its conjugate.
  void filter(const std::vector<std::complex<double>>& shifts);

  /// The steps in the basis, which holds one vector more unless it is invariant. Not collective.
  std::int64_t size() const;
  /// Whether the Ritz values are eigenvalues, and no step can be added. Not collective.
  bool is_invariant() const;
  /// The work so far; a filter counts as a restart. Not collective.
  Counts counts() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace rakes
