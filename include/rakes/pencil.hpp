#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <type_traits>
#include <utility>

namespace rakes {

/// A real or complex sparse matrix. A complex one is two real matrices, so that it works on a
/// Trilinos built without complex scalars.
class Matrix {
 public:
  using Part = Teuchos::RCP<const Tpetra::CrsMatrix<>>;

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

  const Part& real() const { return real_; }
  /// Null for a real matrix.
  const Part& imag() const { return imag_; }

 private:
  Part real_;
  Part imag_;
};

/// The pencil of A x = lambda B x. B may be singular, indefinite or unsymmetric.
///
/// Every matrix is square and fill-complete, with the domain map of A as its domain and range map.
/// Patterns, row maps and column maps may differ. rakes does not change the matrices.
class Pencil {
 public:
  Pencil(Matrix a, Matrix b = {}) : a_(std::move(a)), b_(std::move(b)) {}

  const Matrix& a() const { return a_; }
  const Matrix& b() const { return b_; }

 private:
  Matrix a_;
  Matrix b_;
};

}  // namespace rakes
