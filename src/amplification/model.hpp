// A small model of the transfer function, from direct and adjoint solves at a few poles.
//
// Tangential interpolation: Gallivan, Vandendorpe and Van Dooren, SIAM J. Matrix Anal. Appl. 26
// (2004); for norms, Aliyev, Benner, Mengi, Schwerdtner and Voigt, SIAM J. Matrix Anal. Appl. 38
// (2017). Both kinds of solution go into one basis, since a projection between two bases has large
// gains of its own. docs/analyses.md explains the error estimate.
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
  /// Empty unless the model is sure to see every resonance near z. Without vectors, this takes only
  /// small matrices. With them it takes a solve, with the factorisation of the latest pole.
  std::optional<Triplets> triplets_at(Complex z, bool wants_vectors) const;

 private:
  /// The products of some test vectors with a side's terms, for each vector of the basis.
  struct Projection {
    Small a;
    Small b;
    Small load;
    Small probe;
  };
  /// The direct system (z B - A) x = L w, or the adjoint one (z B - A)^H w = L x.
  struct Side {
    Form form;
    /// A random right-hand side of unit norm.
    Block probe;
    /// Tested with the basis.
    Projection model;
    /// For each pole, random vectors that have been through the other side's solve there. Their
    /// products with a residual give the size of the error that it stands for.
    std::optional<Block> gauges;
    Projection gauged;
  };
  struct Estimate;

  /// A vector of the basis as a state or as an adjoint state: with the same entries, in the user's
  /// scaling.
  Block trial(Block v, Form form) const;
  /// L x
  Block load(const Block& x, Form form) const;
  /// Random right-hand sides, whose products with a solution have its norm as their deviation.
  Block noise(Index count, Form form) const;
  Block solutions_at(Complex z, const Block& inputs, const Block& outputs) const;
  void project(Side& side, const Block& added, const Block& new_gauges);
  Estimate estimate(Complex z) const;

  const Transfer& transfer_;
  Index count_;
  Index capacity_;
  std::vector<double> tilt_;
  /// They make the 2-norm of a vector of the basis like the user's energy norm.
  std::vector<double> weights_;
  space::Basis<Complex> basis_;
  Side direct_;
  Side adjoint_;
  std::vector<Complex> poles_;
  /// The Gram matrix in those weights.
  Small energy_;
  /// Of the direct side's L, on rank 0.
  Small factor_;
};

}  // namespace rakes::amplification
