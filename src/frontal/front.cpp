// The recursion is Toledo's (SIAM J. Matrix Anal. Appl. 18, 1997). A column without a sound pivot
// moves to the end, is tried again after the others, and is otherwise left for the parent.
#include "frontal/front.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rakes::frontal {
namespace {

using std::size_t;

/// The columns at which a recursion ends.
constexpr size_t leaf = 8;
/// The diagonal entry saves an interchange if it is at least this share of the best one.
constexpr double diagonal_share = 0.5;

double size_of(double x) { return std::abs(x); }
double size_of(Complex x) { return std::max(std::abs(x.real()), std::abs(x.imag())); }

size_t middle_of(size_t first, size_t last) {
  return first + (last - first + 2 * leaf - 1) / (2 * leaf) * leaf;
}

template <class T>
double flops_of(size_t m, size_t n, size_t k) {
  return 2.0 * parts<T> * parts<T> * static_cast<double>(m * n) * static_cast<double>(k);
}

template <class T>
class Elimination {
 public:
  Elimination(const Front<T>& front, double threshold, const Kernels<T>& kernels, Team& team)
      : front_(front), f_(front.columns), threshold_(threshold), kernels_(kernels), team_(team) {}

  /// Takes columns that the pivots before `first` have updated. Returns the end of the pivots; the
  /// columns from there to `last` have failed, and are up to date.
  size_t run(size_t first, size_t last) {
    if (last - first <= leaf) return run_leaf(first, last);
    const size_t middle = middle_of(first, last);
    const size_t halfway = run(first, middle);
    update(first, halfway, middle, last);
    const size_t failed = middle - halfway;
    for (size_t k = 0; k < std::min(failed, last - middle); ++k)
      swap_columns(halfway + k, last - 1 - k);
    const size_t end = run(halfway, last - failed);
    update(halfway, end, last - failed, last);
    return end;
  }

  /// x = x L^-T, for the unit lower triangle L of a.
  void solve_transposed(View<T> a, View<T> x) const {
    const size_t n = x.columns;
    if (n <= leaf) return kernels_.solve_transposed(a, x);
    const size_t half = middle_of(0, n);
    solve_transposed(a, x.column_range(0, half));
    subtract_outer_product(x.column_range(0, half), a.row_range(half, n), true,
                           x.column_range(half, n));
    solve_transposed(a.row_range(half, n).column_range(half, n), x.column_range(half, n));
  }

 private:
  size_t run_leaf(size_t next, size_t last) {
    for (size_t candidate = next; candidate < last; ++candidate) {
      const size_t row = pivot_row(next, candidate);
      if (row == front_.summed()) continue;
      swap_columns(next, candidate);
      swap_rows(next, row);
      T* below = &f_(next + 1, next);
      kernels_.scale(T(1) / f_(next, next), below, f_.rows - next - 1);
      if (next + 1 < last) {
        kernels_.subtract_rank_one(below, &f_(next, next + 1), f_.stride,
                                   f_.row_range(next + 1, f_.rows).column_range(next + 1, last));
      }
      ++next;
    }
    return next;
  }

  /// The number of fully summed rows if there is none.
  size_t pivot_row(size_t next, size_t column) const {
    const T* x = f_.column(column);
    const size_t summed = front_.summed();
    const double best = kernels_.largest(x + next, summed - next);
    const double least = threshold_ * kernels_.largest(x + summed, f_.rows - summed);
    if (!std::isnormal(best) || !(best >= least)) return summed;
    if (size_of(x[column]) >= std::max(diagonal_share * best, least)) return column;
    const auto is_best = [&](T entry) { return size_of(entry) == best; };
    return static_cast<size_t>(std::find_if(x + next, x + summed, is_best) - x);
  }

  /// Applies the pivots [first, end) to the columns [from, to).
  void update(size_t first, size_t end, size_t from, size_t to) {
    if (first == end || from == to) return;
    const View<T> l = f_.column_range(first, end);
    team_.share(to - from, flops_of<T>(f_.rows - first, to - from, end - first),
                [&](size_t j, size_t k) {
                  const View<T> target = f_.column_range(from + j, from + k);
                  solve_lower(l.row_range(first, end), target.row_range(first, end));
                  subtract_product(l.row_range(end, f_.rows), target.row_range(first, end),
                                   target.row_range(end, f_.rows));
                });
  }

  void swap_columns(size_t i, size_t j) {
    if (i == j) return;
    std::swap_ranges(f_.column(i), f_.column(i) + f_.rows, f_.column(j));
    std::swap(front_.column_ids[i], front_.column_ids[j]);
  }

  void swap_rows(size_t i, size_t j) {
    if (i == j) return;
    for (size_t k = 0; k < f_.columns; ++k) std::swap(f_(i, k), f_(j, k));
    const View<T>& rows = front_.rows;
    std::swap_ranges(rows.column(i), rows.column(i) + rows.rows, rows.column(j));
    std::swap(front_.row_ids[i], front_.row_ids[j]);
  }

  const Front<T>& front_;
  View<T> f_;
  double threshold_;
  const Kernels<T>& kernels_;
  Team& team_;
};

}  // namespace

template <class T>
size_t eliminate(const Front<T>& front, View<T> block, double threshold, const Kernels<T>& kernels,
                 Team& team) {
  const size_t summed = front.summed();
  const size_t border = front.border();
  Elimination<T> elimination(front, threshold, kernels, team);
  size_t pivots = 0;
  for (size_t before = summed; pivots < summed && pivots != before;) {
    before = std::exchange(pivots, elimination.run(pivots, summed));
  }
  if (pivots == 0) {
    std::fill_n(block.data, border * border, T(0));
    return 0;
  }
  const View<T> l = front.columns.column_range(0, pivots);
  team.share(border, flops_of<T>(border, summed + border, pivots), [&](size_t first, size_t last) {
    const View<T> rows = front.rows.row_range(first, last);
    const View<T> u = rows.column_range(0, pivots);
    elimination.solve_transposed(l, u);
    subtract_outer_product(u, l.row_range(pivots, summed), true, rows.column_range(pivots, summed));
    subtract_outer_product(l.row_range(summed, l.rows), u, false, block.column_range(first, last));
  });
  return pivots;
}

template size_t eliminate(const Front<double>&, View<double>, double, const Kernels<double>&,
                          Team&);
template size_t eliminate(const Front<Complex>&, View<Complex>, double, const Kernels<Complex>&,
                          Team&);

}  // namespace rakes::frontal
