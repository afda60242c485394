// The permutation is the first half of Ward's balancing. Infinite eigenvalues are taken out by Van
// Dooren's staircase: compress the rows of B, and then the columns of the rows of A that face its
// zeros. Left to the iteration, those of index two would come out near 1 / sqrt(epsilon).

#include "dense/preparation.hpp"

#include "dense/lapack.hpp"

namespace rakes::dense {
namespace {

// In rounding errors of B: a diagonal entry of plain QR this small calls for a rank decision. Plain
// QR overestimates the smallest singular value, and a false alarm costs only time.
constexpr double suspicious_below = 1e5;
// In rounding errors of B: the part that a rank decision may discard.
constexpr double rank_tolerance = 8;
// Each step costs a factorisation; the iteration finds the infinite eigenvalues of higher index.
constexpr int staircase_steps = 4;
// Columns with a reciprocal condition number below this are dependent.
constexpr double dependent_below = 4 * epsilon;

template <class T>
void swap_columns(MatrixView<T> m, Index j, Index k) {
  if (!m.empty() && j != k) std::swap_ranges(&m(0, j), &m(0, j) + m.rows(), &m(0, k));
}

// Counts the entries of each row and column inside a range that shrinks.
template <class T>
class Isolator {
 public:
  explicit Isolator(const Pair<T>& pair)
      : pair_(pair),
        range_{0, pair.a.rows()},
        in_row_(static_cast<std::size_t>(range_.end)),
        in_col_(in_row_) {
    for (Index j = 0; j < range_.end; ++j) {
      for (Index i = 0; i < range_.end; ++i) count(i, j, 1);
    }
  }

  Range run() {
    while (range_.size() > 0) {
      Index i = range_.end - 1;
      Index j = range_.begin;
      while (i >= range_.begin && at(in_row_, i) > 1) --i;
      if (i >= range_.begin) {
        while (j + 1 < range_.end && !has(i, j)) ++j;
        move(i, j, range_.end - 1);
        --range_.end;
        continue;
      }
      while (j < range_.end && at(in_col_, j) > 1) ++j;
      if (j == range_.end) break;
      for (i = range_.end - 1; i > range_.begin && !has(i, j);) --i;
      move(i, j, range_.begin);
      ++range_.begin;
    }
    return range_;
  }

 private:
  bool has(Index i, Index j) const { return pair_.a(i, j) != 0.0 || pair_.b(i, j) != 0.0; }

  void count(Index i, Index j, Index change) {
    if (!has(i, j)) return;
    at(in_row_, i) += change;
    at(in_col_, j) += change;
  }

  // Brings entry (i, j) to (to, to), and takes its row and column out of the counts.
  void move(Index i, Index j, Index to) {
    for (const MatrixView<T>& m : {pair_.a, pair_.b}) {
      for (Index k = 0; k < m.cols(); ++k) std::swap(m(i, k), m(to, k));
      swap_columns(m, j, to);
    }
    swap_columns(pair_.q, i, to);
    swap_columns(pair_.z, j, to);
    std::swap(at(in_row_, i), at(in_row_, to));
    std::swap(at(in_col_, j), at(in_col_, to));
    for (Index k = range_.begin; k < range_.end; ++k) {
      count(to, k, -1);
      count(k, to, -1);
    }
  }

  Pair<T> pair_;
  Range range_;
  std::vector<Index> in_row_;
  std::vector<Index> in_col_;
};

// The first `rows` rows of the columns in `range`.
template <class T>
MatrixView<T> columns(MatrixView<T> m, Range range, Index rows) {
  return m.block(0, range.begin, m.empty() ? 0 : rows, range.size());
}

// B's square block has been factorised; the rest of the pair follows.
template <class T>
void apply_to_rows(const Reflectors<T>& u, const Pair<T>& pair, Range range) {
  const auto rows_from = [&](MatrixView<T> m, Index col) {
    return m.block(range.begin, col, range.size(), m.cols() - col);
  };
  u.apply(Side::left, Form::adjoint, rows_from(pair.a, range.begin));
  u.apply(Side::left, Form::adjoint, rows_from(pair.b, range.end));
  u.apply(Side::right, Form::plain, columns(pair.q, range, pair.q.rows()));
}

// Whether [A; B], or [A^T; B^T], has dependent columns.
template <class T>
bool share_null_vector(MatrixView<T> a, MatrixView<T> b, Side side) {
  const Index n = a.rows();
  Matrix<T> stack(2 * n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      stack(i, j) = side == Side::right ? a(i, j) : a(j, i);
      stack(n + i, j) = side == Side::right ? b(i, j) : b(j, i);
    }
  }
  Reflectors<T>::qr(stack.view());
  return reciprocal_condition(stack.view().block(0, 0, n, n)) <= dependent_below;
}

// The rows of a pivoted triangular factor that must be kept.
template <class T>
Index numerical_rank(MatrixView<T> r, double tolerance) {
  double discarded = 0.0;
  for (Index i = r.rows() - 1; i >= 0; --i) {
    for (Index j = i; j < r.cols(); ++j) discarded += abs2(r(i, j));
    if (discarded > tolerance * tolerance) return i + 1;
  }
  return 0;
}

template <class T>
void permute_columns(MatrixView<T> m, const std::vector<Index>& order) {
  if (m.empty()) return;
  const Matrix<T> given(m);
  for (Index j = 0; j < m.cols(); ++j) std::copy_n(&given(0, at(order, j)), m.rows(), &m(0, j));
}

// One step of the staircase. Returns the number of infinite eigenvalues moved to the end of the
// range; if that is 0, nothing has changed.
template <class T>
Index split_off_infinite(const Pair<T>& pair, Range range, double negligible_b) {
  Matrix<T> factor(square(pair.b, range));
  std::vector<Index> order;
  Reflectors<T> u = Reflectors<T>::pivoted_qr(factor.view(), order);
  const Index rank = numerical_rank(factor.view(), rank_tolerance * negligible_b);
  const Index nullity = range.size() - rank;
  if (nullity == 0) return 0;

  apply_to_rows(u, pair, range);
  u.erase();
  scale(factor.view().block(rank, rank, nullity, nullity), 0.0);
  copy(factor.view(), square(pair.b, range));
  permute_columns(columns(pair.a, range, range.end), order);
  permute_columns(columns(pair.b, range, range.begin), order);
  permute_columns(columns(pair.z, range, pair.z.rows()), order);

  const Index kept = range.begin + rank;
  Reflectors<T> v = Reflectors<T>::rq(pair.a.block(kept, range.begin, nullity, range.size()));
  v.apply(Side::right, Form::adjoint, columns(pair.a, range, kept));
  v.apply(Side::right, Form::adjoint, columns(pair.b, range, kept));
  v.apply(Side::right, Form::adjoint, columns(pair.z, range, pair.z.rows()));
  v.erase();
  return nullity;
}

}  // namespace

template <class T>
Range isolate_eigenvalues(const Pair<T>& pair) {
  return Isolator<T>(pair).run();
}

template <class T>
Triangularized triangularize(const Pair<T>& pair, Range range, const Negligible& rounding) {
  bool singular = false;
  for (int step = 0; range.size() > 0; ++step) {
    const MatrixView<T> a = square(pair.a, range);
    const MatrixView<T> b = square(pair.b, range);
    Reflectors<T> u = Reflectors<T>::qr(b);
    apply_to_rows(u, pair, range);
    u.erase();

    bool suspicious = false;
    for (Index j = 0; j < b.rows(); ++j)
      suspicious |= abs1(b(j, j)) <= suspicious_below * rounding.b;
    if (!suspicious || step == staircase_steps) break;
    if (step == 0) {
      singular = share_null_vector(a, b, Side::right) || share_null_vector(a, b, Side::left);
    }
    const Index nullity = split_off_infinite(pair, range, rounding.b);
    if (nullity == 0) break;
    range.end -= nullity;
  }
  return {range, singular};
}

template Range isolate_eigenvalues(const Pair<double>&);
template Range isolate_eigenvalues(const Pair<Complex>&);
template Triangularized triangularize(const Pair<double>&, Range, const Negligible&);
template Triangularized triangularize(const Pair<Complex>&, Range, const Negligible&);

}  // namespace rakes::dense
