#include "amplification/system.hpp"

#include <algorithm>

#include "shifted/backends.hpp"

namespace rakes::amplification {
namespace {

/// Only the options of the solves. The poles come one at a time, so groups would stand idle.
Options for_solves(const Options& given, const search::Constrained& constrained) {
  Options options;
  options.solver = given.solver;
  options.solver_parameters = given.solver_parameters;
  options.shifted_solver = given.shifted_solver;
  options.preconditioner = given.preconditioner;
  options.threads = given.threads;
  options.seed = given.seed;
  options.pole_groups = 1;
  return constrained.reduction ? constrained.reduction->reduce(options) : options;
}

}  // namespace

System::System(const Pencil& pencil, const Options& options, search::Job& job)
    : constrained_(pencil, options.boundary_rows),
      options_(for_solves(options, constrained_)),
      cache_(*constrained_.pencil, shifted::make_backend(*constrained_.pencil, options_),
             options.cache_megabytes),
      inverse_columns_(space::reciprocals(constrained_.pencil->scaling().columns)) {
  constrained_.tell(job);
}

Block System::in(const Block& x, const std::vector<double>& factors) const {
  Block y = constrained_.reduction ? constrained_.reduction->reduce(x) : copy_of(x);
  y.scale_rows(factors);
  return y;
}

Block System::out(const Block& x, const std::vector<double>& factors) const {
  Block y = copy_of(x);
  y.scale_rows(factors);
  return constrained_.reduction ? constrained_.reduction->extend(y) : std::move(y);
}

Block System::mass(const Block& x, Form form) const {
  Block y = pencil().apply_b(x, form, count_of(x));
  y.scale(1 / pencil().unit());
  return y;
}

Block System::shifted(Complex z, const Block& x, Form form) const {
  Block y = pencil().apply_a(x, form, count_of(x));
  y.scale(-1);
  y.add(form == Form::plain ? z : std::conj(z), mass(x, form));
  return y;
}

Block System::solve(Complex z, const Block& rhs, Form form) {
  const Complex pole = z / pencil().unit();
  const shifted::Side side = form == Form::plain ? shifted::Side::plain : shifted::Side::adjoint;
  Block x = cache_.solve(pole, rhs, side, count_of(rhs));
  x.scale(-shifted::Pole(pole).beta);
  return x;
}

// A caller's solver gets the pole at infinity only if the caller asks for it.
bool System::has_constraints() {
  if (pencil().b_is_diagonal()) return false;
  if (!has_constraints_) {
    const std::vector<double> weights = pencil().mass_weights();
    has_constraints_ = layout().comm().any(std::count(weights.begin(), weights.end(), 0.0) > 0) ||
                       !shifted::is_direct(options_, pencil().has_entries()) ||
                       !cache_.prepare(shifted::infinite_pole);
    cache_.forget(shifted::infinite_pole);
  }
  return *has_constraints_;
}

Block System::random(Index count, bool is_real) {
  const Block x = Block::gaussian(layout(), is_real ? count : 2 * count, options_.seed, draws_++);
  return x.as_complex(count);
}

}  // namespace rakes::amplification
