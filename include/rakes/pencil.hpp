#pragma once

/// \file
/// The matrices of a problem.

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Operator_fwd.hpp>
#include <type_traits>
#include <utility>

namespace rakes {

/// A real or complex sparse matrix, or an operator that stands for one. A complex one has two real
/// parts, so that it works on a Trilinos built without complex scalars.
///
/// It shares its parts with the caller. No member is collective.
class Matrix {
 public:
  /// A real matrix whose entries rakes can read.
  using Part = Teuchos::RCP<const Tpetra::CrsMatrix<>>;
  /// A real matrix that rakes can only apply.
  using Operator = Teuchos::RCP<const Tpetra::Operator<>>;

  /// No matrix. As the B of a pencil it stands for the identity.
  Matrix() = default;

  /// A real matrix.
  template <class M,
            class = std::enable_if_t<std::is_convertible_v<M*, const Tpetra::CrsMatrix<>*>>>
  Matrix(const Teuchos::RCP<M>& real) : real_(real) {}

  /// The matrix real + i imag. The two patterns may differ.
  static Matrix complex(const Part& real, const Part& imag) {
    Matrix matrix(real);
    matrix.imag_ = imag;
    return matrix;
  }

  /// The operator real + i imag. Shifted systems are then solved by Belos or by the caller.
  static Matrix matrix_free(const Operator& real, const Operator& imag = Teuchos::null) {
    Matrix matrix;
    matrix.real_operator_ = real;
    matrix.imag_operator_ = imag;
    return matrix;
  }

  /// Null for a matrix-free one.
  const Part& real() const { return real_; }
  /// Null for a real or a matrix-free one.
  const Part& imag() const { return imag_; }
  /// Null unless matrix-free.
  const Operator& real_operator() const { return real_operator_; }
  /// Null unless matrix-free and complex.
  const Operator& imag_operator() const { return imag_operator_; }

 private:
  Part real_;
  Part imag_;
  Operator real_operator_;
  Operator imag_operator_;
};

/// The pencil of A x = lambda B x. B may be singular, indefinite or unsymmetric.
///
/// Every matrix is square and fill-complete, with the domain map of A as its domain and range map.
/// Patterns, row maps and column maps may differ. rakes does not change the matrices.
/// No member is collective.
class Pencil {
 public:
  /// Shares the matrices with the caller.
  Pencil(Matrix a, Matrix b = {}) : a_(std::move(a)), b_(std::move(b)) {}

  /// A, as given.
  const Matrix& a() const { return a_; }
  /// B, as given.
  const Matrix& b() const { return b_; }

 private:
  Matrix a_;
  Matrix b_;
};

}  // namespace rakes
