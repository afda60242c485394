// A small model of the transfer function, from direct and adjoint solves at a few poles.
//
// Tangential interpolation: Gallivan, Vandendorpe and Van Dooren, SIAM J. Matrix Anal. Appl. 26
// (2004); for norms, Aliyev, Benner, Mengi, Schwerdtner and Voigt, SIAM J. Matrix Anal. Appl. 38
// (2017). Both kinds of solution go into one basis, since a projection between two bases has large
// gains of its own. docs/amplification.md explains the error estimate.
#pragma once

#include "amplification/transfer.hpp"
#include "space/basis.hpp"

namespace rakes::amplification {

/// All but has_room() is collective.
class Model {
 public:
  /// For so many gains at each point.
  Model(const Transfer& transfer, Index count);

  /// Whether another pole fits.
  bool has_room() const;
  /// Takes the triplets at a pole whose factorisation is prepared.
  void add_pole(Complex z, const Triplets& triplets);
  /// Empty unless the model is sure to see every resonance near z.
  std::optional<Triplets> triplets_at(Complex z) const;

 private:
  struct Solution;
  Solution solve(Complex z) const;
  /// The states and the adjoint states at a pole, the latter as states.
  Block solutions_at(Complex z, const Block& inputs, const Block& outputs) const;
  Block load_of_output(const Block& y) const;
  /// The adjoint state with the same entries as a state, in the user's scaling.
  Block as_adjoint(Block x) const;

  const Transfer& transfer_;
  Index count_;
  Index capacity_;
  std::vector<double> tilt_;
  space::Basis<Complex> basis_;
  /// Random right-hand sides of the direct and the adjoint system.
  Block probe_;
  Block adjoint_probe_;

  /// The projections of A, B, C^H W C and P U^-1 P^H, and of the probes.
  Small a_;
  Small b_;
  Small output_gram_;
  Small input_gram_;
  Small small_probe_;
  Small small_adjoint_probe_;
  /// Of the input's Gram matrix, on rank 0.
  Small factor_;
};

}  // namespace rakes::amplification
