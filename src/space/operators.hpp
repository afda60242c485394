// The caller's A and B as things to apply, whether they have entries or not.
#pragma once

#include <complex>
#include <rakes/pencil.hpp>
#include <vector>

#include "space/block.hpp"

namespace rakes::space {

/// A matrix, or its conjugate transpose.
enum class Form { plain, adjoint };

/// The real or the imaginary part of a matrix.
struct RealPart {
  Matrix::Operator op;
  /// 1 or i.
  std::complex<double> factor;
  bool is_matrix_free = false;

  /// Collective. y = op x, or its transpose times x. If the caller's code throws on one rank, this
  /// throws on all.
  void apply(const Block& x, Block& y, Form form) const;
};

/// The parts that are not null, the real one first.
std::vector<RealPart> parts_of(const Matrix& matrix);

bool is_matrix_free(const Pencil& pencil);

/// Collective. Whether every part of a checked pencil can be applied transposed.
bool has_transposes(const Pencil& pencil);

/// The layout of the domain of A.
Layout layout_of(const Pencil& pencil);

/// Collective. Checks shapes and maps, and makes an absent B the identity. Throws InputError.
Pencil checked(const Pencil& pencil);

/// Collective. Throws InputError unless a further matrix, if not empty, fits a checked pencil.
void check_beside(const Pencil& pencil, const Matrix& matrix, const char* name);

/// Collective. y = matrix x, for `count` vectors, where y is complex if the matrix or x is. Throws
/// InputError for the adjoint of an operator that has no transpose.
Block multiply(const Matrix& matrix, const Block& x, Form form = Form::plain, Index count = 1);

}  // namespace rakes::space
