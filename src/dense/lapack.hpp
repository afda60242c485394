#pragma once

// What the library takes from BLAS and LAPACK: products and orthogonal factorisations. Each
// function owns its workspace.

#include <vector>

#include "dense/matrix.hpp"

namespace rakes::dense {

enum class Side { left, right };
enum class Form { plain, adjoint };

// c = form(a) b.
template <class T>
void multiply(Form form, MatrixView<const T> a, MatrixView<const T> b, MatrixView<T> c);

// y = a x.
template <class T>
void multiply_vector(MatrixView<const T> a, const T* x, T* y);

// m = m u for a square u, with workspace for a panel of m only.
template <class T>
void multiply_from_right(MatrixView<T> m, MatrixView<const T> u);

// m = u^H m, likewise.
template <class T>
void multiply_by_adjoint_from_left(MatrixView<const T> u, MatrixView<T> m);

// x = r^-1 x, for the upper triangle of r.
void solve_upper(MatrixView<const Complex> r, MatrixView<Complex> x);

// y += factor x.
void add_multiple(Index count, Complex factor, const Complex* x, Complex* y);

// The unitary factor of a factorisation, as reflectors that lie in the factorised matrix.
template <class T>
class Reflectors {
 public:
  // m = U R, with R left in the upper triangle.
  static Reflectors qr(MatrixView<T> m);
  // m P = U R with a diagonal that falls in size; column j of m P is column order[j] of m.
  static Reflectors pivoted_qr(MatrixView<T> m, std::vector<Index>& order);
  // m = [0 R] U for a wide m.
  static Reflectors rq(MatrixView<T> m);

  // Multiplies `target` by U or U^H.
  void apply(Side side, Form form, MatrixView<T> target) const;
  // Leaves R alone in the factorised matrix, after which apply() must not be called.
  void erase();

 private:
  Reflectors(MatrixView<T> m, bool in_rows);

  MatrixView<T> m_;
  bool in_rows_;
  std::vector<T> factors_;
};

// An estimate of 1 / (|R| |R^-1|) in the 1-norm, for the upper triangle R of a square matrix.
template <class T>
double reciprocal_condition(MatrixView<T> r);

}  // namespace rakes::dense
