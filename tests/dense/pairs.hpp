#pragma once

// Seeded pairs and measures of error, for the tests and the benchmarks.

#include <cstdint>
#include <vector>

#include "dense/matrix.hpp"
#include "dense/shifts.hpp"

namespace rakes::dense::testing {

// A pair that owns its matrices, starts with identity bases and remembers what it was.
template <class T>
struct Problem {
  Problem(Matrix<T> first, Matrix<T> second);

  Pair<T> pair() { return {a.view(), b.view(), q.view(), z.view()}; }
  // |Q^H A0 Z - A| / |A0|, in the Frobenius norm.
  double error_in_a() const;
  double error_in_b() const;
  // The larger of |Q^H Q - I| / |I| and the same for Z.
  double loss_of_orthogonality() const;

  Matrix<T> a0, b0;
  Matrix<T> a, b, q, z;
};

template <class T>
Matrix<T> gaussian(Index rows, Index cols, Random& random);

template <class T>
Matrix<T> random_unitary(Index n, Random& random);

template <class T>
Matrix<T> product(const Matrix<T>& x, const Matrix<T>& y);

template <class T>
Matrix<T> adjoint(const Matrix<T>& m);

// beta A - alpha B.
template <class T>
Matrix<Complex> shifted(const Matrix<T>& a, const Matrix<T>& b, const Ratio& point);

// The matrix with these rows.
template <class T>
Matrix<T> from_rows(const std::vector<std::vector<double>>& rows);

enum class Kind {
  random,
  graded,      // The rows of A and the columns of B fall by eight orders of magnitude.
  defective,   // Jordan blocks of size 3, for the eigenvalues 1, 2, ...
  singular_b,  // A quarter of the eigenvalues, rounded down, are infinite; most have index 2.
};

template <class T>
Problem<T> make_problem(Kind kind, Index n, std::uint64_t seed);

// (U A V, U B V) for random unitary U and V.
template <class T>
Problem<T> disguised(const Matrix<T>& a, const Matrix<T>& b, Random& random);

// Finite poles; for real T a mix of real ones and conjugate pairs.
template <class T>
std::vector<Ratio> random_poles(Index count, Random& random);

// A Hessenberg pair with the given poles, random above them, with one more row than poles.
template <class T>
Problem<T> with_poles(const std::vector<Ratio>& poles, Index cols, Random& random);

// Reduces a square pair to the given poles and leaves the first column of Q alone.
template <class T>
void reduce_with_fixed_start(const Pair<T>& pair, const std::vector<Ratio>& poles);

// The square Hessenberg pair that the rational Krylov method with these poles makes of a random
// pair and a random start vector.
template <class T>
Problem<T> krylov_problem(const std::vector<Ratio>& poles, Random& random);

// The distance on the Riemann sphere.
double chordal_distance(const Ratio& x, const Ratio& y);

// For each of `found`, the distance to the nearest of `expected` that is not taken yet.
std::vector<double> matching_distances(const std::vector<Ratio>& found,
                                       std::vector<Ratio> expected);

enum class Driver { gges, gges3 };

// LAPACK's QZ method, as an oracle and a rival. Overwrites the bases unless they are empty.
template <class T>
std::vector<Ratio> lapack_schur(const Pair<T>& pair, Driver driver);

}  // namespace rakes::dense::testing
