// The transfer function C (z B - A)^-1 P, between the norms of the forcing and of the output.
#pragma once

#include "amplification/singular.hpp"
#include "amplification/system.hpp"

namespace rakes::amplification {

/// With R = (z B - A)^-1 of the system, the function is output() R load(), and its adjoint is
/// forcing() R^H adjoint_load(). All but the accessors is collective.
class Transfer {
 public:
  /// Takes the checked pencil of the system. Throws InputError for maps or weights that do not fit.
  Transfer(const Pencil& pencil, System& system, const ResolventOptions& options);

  System& system() const { return system_; }
  const Norm& input_norm() const { return input_norm_; }
  const Norm& output_norm() const { return output_norm_; }
  /// Whether the function at a conjugate point is the conjugate.
  bool has_symmetry() const;

  /// P f
  Block load(const Block& forcing) const;
  /// C x
  Block output(const Block& state) const;
  /// C^H y, for an output that has been weighed.
  Block adjoint_load(const Block& weighed) const;
  /// U^-1 P^H w
  Block forcing(const Block& adjoint_state) const;

  /// By solves at z, whose factorisation must have been prepared.
  Triplets triplets_at(Complex z, Index count, double tolerance,
                       const std::function<bool()>& should_stop) const;

 private:
  System& system_;
  /// Of the user's states, with their boundary rows.
  space::Layout state_;
  Matrix input_;
  Matrix output_;
  Norm input_norm_;
  Norm output_norm_;
  /// Whether P = U, so that the forcing is the adjoint state itself.
  bool needs_no_unweighing_;
};

/// Collective. Throws InputError, under this name, unless the weight is empty or square on the
/// layout.
Norm norm_on(const space::Layout& layout, const Matrix& weight, const Pencil& pencil,
             const char* name);

}  // namespace rakes::amplification
