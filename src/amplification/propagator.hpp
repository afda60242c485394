// The map from q(0) to q(t), for a singular B too.
//
// With T = (s B - A)^-1 B, the map is exp(t (s - T^-1)) on the finite eigenvalues and zero on the
// infinite ones. It is applied in a Krylov space of T: van den Eshof and Hochbruck, SIAM J. Sci.
// Comput. 27 (2006).
#pragma once

#include "amplification/system.hpp"

namespace rakes::amplification {

/// Works on the vectors of the system. All but error() is collective.
class Propagator {
 public:
  /// A step resolves the modes up to this modulus over its length. Faster ones it takes to have
  /// decayed, and cannot tell if they have not.
  static constexpr double resolved_phase = 100;
  static constexpr int most_steps = 256;

  /// Takes at least so many steps. Each product aims at this relative error, but a stop leaves it
  /// inaccurate.
  Propagator(System& system, double time, int steps, double tolerance,
             std::function<bool()> should_stop);

  Block apply(const Block& x, Form form);
  /// The largest relative error so far, if the solves are exact.
  double error() const { return error_; }
  /// The relative error that the solves add, for states like these.
  double error_of_solves(const Block& x) const;

 private:
  struct Step {
    Block x;
    double error;
  };
  Step step(const Block& x, Form form);

  System& system_;
  double time_;
  double tolerance_;
  std::function<bool()> should_stop_;
  /// The time is covered in so many equal steps.
  int steps_;
  /// The depth at which a Krylov space is first tried.
  Index first_look_;
  double error_ = 0;
};

/// Collective. A pole at which the system has been factorised, near this real one.
double prepared_pole(System& system, double wished);

/// Collective. T x or T^H x.
Block shift_and_invert(System& system, double pole, const Block& x, Form form);

}  // namespace rakes::amplification
