// B dq/dt = A q as the analyses see it: without its boundary rows, and equilibrated.
#pragma once

#include <rakes/amplification.hpp>

#include "amplification/vectors.hpp"
#include "search/constrained.hpp"
#include "search/job.hpp"
#include "shifted/factor_cache.hpp"

namespace rakes::amplification {

/// Its vectors are those of the scaled pencil, and its points z the user's. With the scalings, the
/// user's (z B - A)^-1 is columns_out() after solve() after rows_in(). All of it is collective.
class System {
 public:
  /// Takes a checked pencil.
  System(const Pencil& pencil, const Options& options, search::Job& job);

  const space::ScaledPencil& pencil() const { return *constrained_.pencil; }
  const space::Layout& layout() const { return pencil().layout(); }
  /// The solver and the seed, for that pencil.
  const Options& options() const { return options_; }
  shifted::FactorCache& cache() { return cache_; }

  /// A right-hand side from the user's, and the transpose of that map.
  Block rows_in(const Block& x) const { return in(x, pencil().scaling().a_rows); }
  Block rows_out(const Block& x) const { return out(x, pencil().scaling().a_rows); }
  /// The user's state, and the transpose of that map.
  Block columns_out(const Block& x) const { return out(x, pencil().scaling().columns); }
  Block columns_in(const Block& x) const { return in(x, pencil().scaling().columns); }
  /// The inverse of columns_out(), and its transpose.
  Block state_in(const Block& x) const { return in(x, inverse_columns_); }
  Block state_out(const Block& x) const { return out(x, inverse_columns_); }

  /// B x, in the user's unit of time.
  Block mass(const Block& x, Form form) const;
  /// (z B - A) x
  Block shifted(Complex z, const Block& x, Form form) const;
  /// Factorises z B - A, unless that is cached. False if it is singular.
  bool prepare(Complex z) { return cache_.prepare(z / pencil().unit()); }
  Block solve(Complex z, const Block& rhs, Form form);

  /// Whether B may be singular. The first call may factorise it.
  bool has_constraints();

  /// Gaussian vectors, which differ from call to call.
  Block random(Index count, bool is_real);

 private:
  Block in(const Block& x, const std::vector<double>& factors) const;
  Block out(const Block& x, const std::vector<double>& factors) const;

  search::Constrained constrained_;
  Options options_;
  shifted::FactorCache cache_;
  std::vector<double> inverse_columns_;
  std::optional<bool> has_constraints_;
  std::uint64_t draws_ = 0;
};

}  // namespace rakes::amplification
