// Swapping two 2x2 blocks of a real pair (Kagstrom and Poromaa's direct method, with the refinement
// of Camps, Mastronardi, Vandebril and Van Dooren).
//
// With A11 R - L A22 = A12 and B11 R - L B22 = B12, the columns of [-R; I] and [-L; I] span the
// deflating subspaces of the lower block. The swap is tried on a copy, and Newton steps on the two
// subspaces follow until the block that should vanish is negligible.

#include "dense/swap.hpp"

#include <utility>

namespace rakes::dense {
namespace {

// The block that a swap discards, against the Frobenius norm of the 4x4 matrix that it is part of.
constexpr double swap_tolerance = 10 * epsilon;
// Newton's method converges at once, or else the blocks are too close to be told apart.
constexpr int refinements = 3;

template <std::size_t height, std::size_t width>
using Small = std::array<std::array<double, width>, height>;
using Square = Small<4, 4>;
using Basis = Small<4, 2>;

// Four rotations whose product has the span of a basis in its first two columns.
using Turn = std::array<Rotation<double>, 4>;
constexpr std::array<std::size_t, 4> turn_index = {1, 0, 2, 1};

template <std::size_t width>
void rotate_rows(Small<4, width>& m, std::size_t i, const Rotation<double>& g) {
  for (std::size_t j = 0; j < width; ++j) g.apply(m[i][j], m[i + 1][j]);
}

Turn turn_to(Basis basis) {
  if (basis[3][0] != 0.0) {
    const Rotation<double> g = zero_first(basis[3][0], basis[3][1]);
    for (auto& row : basis) g.apply(row[0], row[1]);
  }
  Turn turn;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t i = turn_index[k];
    turn[k] = zero_second(basis[i][k / 2], basis[i + 1][k / 2]);
    rotate_rows(basis, i, turn[k]);
  }
  return turn;
}

// The basis [I; -x] of the turned coordinates, in the original ones.
Basis corrected_basis(const Turn& turn, const Small<2, 2>& x) {
  Basis basis = {{{1.0, 0.0}, {0.0, 1.0}, {-x[0][0], -x[0][1]}, {-x[1][0], -x[1][1]}}};
  for (std::size_t k = 4; k-- > 0;) rotate_rows(basis, turn_index[k], turn[k].reversed());
  return basis;
}

Square transformed(Square m, const Turn& left, const Turn& right) {
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t i = turn_index[k];
    rotate_rows(m, i, left[k]);
    for (auto& row : m) right[k].apply(row[i], row[i + 1]);
  }
  return m;
}

bool is_block_triangular(const Square& m) {
  double all = 0.0;
  for (const auto& row : m) {
    for (const double x : row) all += x * x;
  }
  const double corner = abs2(m[2][0]) + abs2(m[2][1]) + abs2(m[3][0]) + abs2(m[3][1]);
  return corner <= swap_tolerance * swap_tolerance * all;
}

// Gaussian elimination on [matrix, right-hand side]. A pivot that vanishes is replaced by a tiny
// one: the direction of the huge solution is all that counts.
std::array<double, 8> solve(Small<8, 9>& system) {
  constexpr double smallest_pivot = epsilon * epsilon;
  std::array<double*, 8> rows{};
  std::array<double, 8> inverses{};
  for (std::size_t i = 0; i < 8; ++i) rows[i] = system[i].data();
#pragma GCC unroll 8
  for (std::size_t k = 0; k < 8; ++k) {
    std::size_t best = k;
    double largest = std::abs(rows[k][k]);
    for (std::size_t i = k + 1; i < 8; ++i) {
      best = std::abs(rows[i][k]) > largest ? i : best;
      largest = std::max(largest, std::abs(rows[i][k]));
    }
    std::swap(rows[k], rows[best]);
    inverses[k] = 1.0 / (std::abs(rows[k][k]) < smallest_pivot ? smallest_pivot : rows[k][k]);
    for (std::size_t i = k + 1; i < 8; ++i) {
      const double factor = rows[i][k] * inverses[k];
      for (std::size_t j = k + 1; j < 9; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::array<double, 8> x{};
#pragma GCC unroll 8
  for (std::size_t k = 8; k-- > 0;) {
    double sum = rows[k][8];
    for (std::size_t j = 7; j > k; --j) sum -= rows[k][j] * x[j];
    x[k] = sum * inverses[k];
  }
  return x;
}

struct SylvesterSolution {
  Small<2, 2> right;
  Small<2, 2> left;
};

// Solves M_pp right - left M_qq = M_pq for both matrices M, where the blocks start at p and q.
SylvesterSolution solve_sylvester(const std::array<Square, 2>& pair, std::size_t p, std::size_t q) {
  Small<8, 9> system{};
  for (std::size_t equation = 0; equation < 8; ++equation) {
    const Square& m = pair[equation / 4];
    const std::size_t i = equation / 2 % 2;
    const std::size_t j = equation % 2;
    for (std::size_t k = 0; k < 2; ++k) {
      system[equation][2 * k + j] = m[p + i][p + k];
      system[equation][4 + 2 * i + k] = -m[q + k][q + j];
    }
    system[equation][8] = m[p + i][q + j];
  }
  const std::array<double, 8> x = solve(system);
  return {{{{x[0], x[1]}, {x[2], x[3]}}}, {{{x[4], x[5]}, {x[6], x[7]}}}};
}

Basis stacked_on_identity(const Small<2, 2>& x) {
  return {{{-x[0][0], -x[0][1]}, {-x[1][0], -x[1][1]}, {1.0, 0.0}, {0.0, 1.0}}};
}

Square unit_copy(MatrixView<double> block) {
  Square m{};
  double largest = smallest_normal;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      m[i][j] = block(static_cast<Index>(i), static_cast<Index>(j));
      largest = std::max(largest, std::abs(m[i][j]));
    }
  }
  const double factor = 1.0 / largest;
  for (auto& row : m) {
    for (double& x : row) x *= factor;
  }
  return m;
}

void commit(Frame<double>& frame, Index row, Index col, const Turn& left, const Turn& right) {
  for (std::size_t k = 0; k < 4; ++k) {
    frame.rotate_cols(col + static_cast<Index>(turn_index[k]), right[k], row + 3);
  }
  for (std::size_t k = 0; k < 4; ++k) {
    frame.rotate_rows(row + static_cast<Index>(turn_index[k]), left[k], col);
  }
  for (const Index i : {row + 2, row + 3}) {
    for (const Index j : {col, col + 1}) frame.a(i, j) = frame.b(i, j) = 0.0;
  }
}

}  // namespace

bool swap_two_with_two(Frame<double>& frame, Index row, Index col) {
  const std::array<Square, 2> given = {unit_copy(frame.pair().a.block(row, col, 4, 4)),
                                       unit_copy(frame.pair().b.block(row, col, 4, 4))};
  const SylvesterSolution first = solve_sylvester(given, 0, 2);
  Turn left = turn_to(stacked_on_identity(first.left));
  Turn right = turn_to(stacked_on_identity(first.right));
  for (int step = 0;; ++step) {
    const std::array<Square, 2> trial = {transformed(given[0], left, right),
                                         transformed(given[1], left, right)};
    if (is_block_triangular(trial[0]) && is_block_triangular(trial[1])) break;
    if (step == refinements) return false;
    const SylvesterSolution correction = solve_sylvester(trial, 2, 0);
    left = turn_to(corrected_basis(left, correction.left));
    right = turn_to(corrected_basis(right, correction.right));
  }
  commit(frame, row, col, left, right);
  return true;
}

}  // namespace rakes::dense
