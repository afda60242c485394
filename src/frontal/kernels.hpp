// The vector code of factorising and solving, for the best instruction set of the processor.
#pragma once

#include "frontal/blas.hpp"
#include "frontal/trapezoid.hpp"

namespace rakes::frontal {

/// The vectors of a wide sweep.
inline constexpr std::size_t wide = 4;

/// A run of strips.
struct Strips {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// The right-hand sides of a front are aligned, and filled with zeros to whole strips. They have
/// one real column for each vector, and then, if T is complex, one for each imaginary part. One or
/// two columns lie one after the other. Those of `wide` vectors are interleaved, row after row.
template <class T>
struct Kernels {
  /// The largest real or imaginary part.
  double (*largest)(const T* x, std::size_t count);
  void (*scale)(T factor, T* x, std::size_t count);
  /// c -= x y^T, where the entries of y are `stride` apart.
  void (*subtract_rank_one)(const T* x, const T* y, std::size_t stride, View<T> c);
  /// x = x L^-T, for the unit lower triangle L of a, of at most 8 rows.
  void (*solve_transposed)(View<T> a, View<T> x);
  /// Stores strips of the matrix that has `upper` above `lower`. Only what lies below the diagonal
  /// is read, and each column is multiplied by its factor, if there are any.
  void (*pack)(View<T> upper, View<T> lower, const T* factors, const Trapezoid& to, Strips strips);
  /// Those rows of w = L^-1 w, once the earlier ones are final.
  void (*forward)(const Trapezoid& l, Strips strips, View<double> w);
  /// Those rows of w = L^-T w, once the later ones have had their effect. Their own effect on the
  /// earlier rows is added to `earlier`, which is w unless the strips lie below the diagonal.
  /// `sums` has room for 8 doubles for each column of L and of w, unless w is wide.
  void (*backward)(const Trapezoid& l, Strips strips, View<double> w, View<double> earlier,
                   double* sums);
};

template <class T>
Kernels<T> best_kernels();

}  // namespace rakes::frontal
