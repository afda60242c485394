// A pencil on some of its unknowns, which may be rescaled, and the way there and back.
#pragma once

#include <optional>
#include <rakes/options.hpp>
#include <vector>

#include "space/merged_pencil.hpp"

namespace rakes::problem {

/// The rows keep their ranks and their global indices. Every member but whole() is collective.
class Reduction {
 public:
  /// To the owned rows that are kept, and the same columns.
  Reduction(const space::Layout& whole, const std::vector<bool>& is_kept);
  /// To D^-1 (A, B) D, for the diagonal D with these powers of two on the owned rows.
  Reduction(const space::Layout& whole, std::vector<int> exponents);

  const space::Layout& whole() const { return whole_; }

  /// Takes the entries of the whole pencil.
  Pencil apply(const space::MergedPencil& entries) const;

  /// With a similarity these two choose a scale, since D may span more than a double can.
  space::Block reduce(const space::Block& x) const;
  space::Block extend(const space::Block& x) const;
  /// Of unit norm. Empty if nothing is left of the vector.
  std::optional<ComplexVector> reduce(const ComplexVector& x, const char* name) const;
  ComplexVector extend(const ComplexVector& x) const;

  /// The options, with their vectors and solvers, for the reduced pencil. The solvers must be
  /// absent with a similarity, and otherwise the dropped unknowns must be zero in their solutions.
  Options reduce(Options options) const;

 private:
  void scale(space::Block& x, int sign) const;

  space::Layout whole_;
  std::vector<std::size_t> rows_;  ///< of the whole, for each reduced one
  space::Layout layout_;
  std::vector<int> exponents_;
  bool is_similarity_ = false;
};

}  // namespace rakes::problem
