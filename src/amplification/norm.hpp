// A norm from a Hermitian, semidefinite weight, known by its products alone.
#pragma once

#include <rakes/amplification.hpp>
#include <string>
#include <vector>

#include "amplification/vectors.hpp"

namespace rakes::amplification {

/// All but the accessors is collective.
class Norm {
 public:
  /// Takes the given weight, or else B if that can be one on this layout, or else the identity.
  /// Throws InputError, under this name, if the given one cannot.
  Norm(const space::Layout& layout, const Matrix& given, const Matrix& b, std::string name);

  Weight kind() const { return kind_; }
  /// Empty for the identity.
  const Matrix& matrix() const { return matrix_; }
  const space::Layout& layout() const { return layout_; }

  /// W x
  Block weigh(const Block& x) const;
  /// The norm of each vector.
  Eigen::VectorXd of(const Block& x) const;
  /// Solves W x = rhs. Throws InputError if there is no solution, since gains are then infinite.
  Block unweigh(const Block& rhs) const;
  /// Sets the entries to zero that W does not see.
  void clear_unseen(Block& x) const;

 private:
  /// Why the matrix is no weight. Empty if it is one.
  std::string adopt(const Matrix& matrix);
  /// With W scaled from both sides to rows of about unit norm.
  Block balanced_product(const Block& x, Form form = Form::plain) const;
  bool is_semidefinite() const;

  space::Layout layout_;
  std::string name_;
  Weight kind_ = Weight::identity;
  Matrix matrix_;
  /// The scaling of each row, which is zero for a zero row.
  std::vector<double> scales_;
  std::vector<double> is_seen_;
};

}  // namespace rakes::amplification
