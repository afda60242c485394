#pragma once

// All eigenvalues of a pair, with the evidence that they are right. This is what `rakes qz` prints.

#include <vector>

#include "dense/matrix.hpp"

namespace rakes::dense {

struct Spectrum {
  struct Value {
    Complex value;
    // |A x - value B x| / ((|A|_1 + |value| |B|_1) |x|) for the pair as given; NaN without x.
    double backward_error;
  };

  SchurReport report;
  // The converged finite eigenvalues, rightmost first, and the upper one of a pair first.
  std::vector<Value> finite;
  Index infinite = 0;
  // Eigenvalues with beta != 0 that exceed the range of a double; `infinite` includes them.
  Index overflowed = 0;
  // |Q^H A Z - S| / |A| in the Frobenius norm, and likewise for B, for the balanced pair.
  double error_in_a = 0.0;
  double error_in_b = 0.0;
};

// The matrices of the pair's size that find_spectrum() holds at a time, counted as complex.
inline constexpr int spectrum_matrices = 11;

template <class T>
Spectrum find_spectrum(const Matrix<T>& a, const Matrix<T>& b, const SchurOptions& options,
                       bool balanced);

// |Q^H given Z - result| / |given| in the Frobenius norm, for entries of any size; 0 / 0 is 0.
template <class T>
double equivalence_error(Matrix<T> given, Matrix<T> result, const Matrix<T>& q, const Matrix<T>& z);

}  // namespace rakes::dense
