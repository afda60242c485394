// Rough inverses of the scaled matrix of one pole, whose accuracy nobody has vouched for.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <memory>
#include <rakes/options.hpp>
#include <string>
#include <vector>

#include "shifted/backend.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

/// The real columns of a vector in the system of this pole.
inline space::Index width_at(const space::ScaledPencil& pencil, const Pole& pole) {
  return pencil.is_real() && pole.is_real() ? 1 : 2;
}

inline space::Form form_of(Side side) {
  return side == Side::plain ? space::Form::plain : space::Form::adjoint;
}

/// The pole in the user's units.
inline Complex original_pole(const space::ScaledPencil& pencil, const Pole& pole) {
  return pole.beta == 0 ? infinite_pole : pole.alpha / pole.beta * pencil.unit();
}

class Inverse {
 public:
  virtual ~Inverse() = default;
  /// Collective. Both blocks have width_at() columns. This may overwrite `rhs`.
  virtual void apply(space::Block& rhs, space::Block& x, Side side) = 0;
  /// Whether apply() takes several such vectors side by side.
  virtual bool takes_blocks() const { return false; }
  /// On this rank.
  virtual double megabytes() const = 0;
};

/// The user's solvers, in the terms of the scaled pencil.
class UserInverses {
 public:
  /// If the run will need adjoint solves, the first solver is asked for one at once.
  UserInverses(const space::ScaledPencil& pencil, ShiftedSolverFactory factory, bool needs_adjoint)
      : pencil_(pencil), factory_(std::move(factory)), must_try_adjoint_(needs_adjoint) {}

  /// Collective. Null if the factory returns null on any rank.
  std::unique_ptr<Inverse> make(const Pole& pole, Work& work);

 private:
  const space::ScaledPencil& pencil_;
  ShiftedSolverFactory factory_;
  bool must_try_adjoint_;
};

/// Collective. Throws InputError if Ifpack2 refuses the type or the settings.
std::unique_ptr<Inverse> make_ifpack2_inverse(const space::ScaledPencil& pencil, const Pole& pole,
                                              const std::string& type,
                                              const Teuchos::ParameterList& settings);

/// The keys that Ifpack2's incomplete factorisations may be given. They ignore others in silence.
std::vector<std::string> ifpack2_keys();

}  // namespace rakes::shifted
