// Aggressive early deflation (Braman, Byers and Mathias for QR; Kagstrom and Kressner for QZ).
//
// In Schur form, a trailing window is joined to the rest only by a spike: the first row of its Q,
// times the entries that were left of the window's first row. Each eigenvalue whose part of the
// spike is negligible in both matrices has converged, however large the subdiagonal was.

#include "dense/early_deflation.hpp"

#include "dense/iteration.hpp"
#include "dense/schur_form.hpp"

namespace rakes::dense {
namespace {

// A copy of the window, behind a column that holds the spike while it is rotated away.
template <class T>
class Window {
 public:
  Window(const Pair<T>& pair, Range rows)
      : size_(rows.size()),
        a_(size_, size_ + 1),
        b_(size_, size_ + 1),
        q_(Matrix<T>::identity(size_)),
        z_(Matrix<T>::identity(size_)) {
    copy(square(pair.a, rows), this->pair().a);
    copy(square(pair.b, rows), this->pair().b);
  }

  // Column -1 of `a` and `b` is there too.
  Pair<T> pair() {
    return {a_.view().block(0, 1, size_, size_), b_.view().block(0, 1, size_, size_), q_.view(),
            z_.view()};
  }

 private:
  Index size_;
  Matrix<T> a_;
  Matrix<T> b_;
  Matrix<T> q_;
  Matrix<T> z_;
};

// Sorts the converged eigenvalues to the bottom, and returns the number of the others.
template <class T>
Index sort_out(Frame<T>& local, double a_spike, double b_spike, const Negligible& rounding) {
  const Pair<T>& pair = local.pair();
  Index end = pair.a.rows();
  for (Index kept = 0; kept < end;) {
    const Index size = diagonal_block_before(pair, end);
    const Index j = end - size;
    const double weight = largest_entry(pair.q.block(0, j, 1, size));
    const auto is_negligible = [&](MatrixView<T> m, double spike, double noise) {
      const double local_size = largest_entry(m.block(j, j, size, size));
      return weight * spike <= (local_size > 0.0 ? epsilon * local_size : noise);
    };
    if (is_negligible(pair.a, a_spike, rounding.a) && is_negligible(pair.b, b_spike, rounding.b)) {
      end = j;
      continue;
    }
    if (!move_eigenvalues_up(local, j, size, kept)) break;
    local.flush();
    kept += size;
  }
  return end;
}

}  // namespace

template <class T>
EarlyDeflation deflate_early(Frame<T>& frame, Range range, Index size, bool keep_poles,
                             const Negligible& rounding) {
  // The spike has rank one unless the window starts inside a pole block.
  Index top = range.end - size;
  top += block_at(frame, range, top - 1) - 1;
  const Range rows{top, range.end};
  frame.focus(rows);
  const Pair<T>& whole = frame.pair();
  const MatrixView<T> a_spike = whole.a.block(top, top - 2, 1, 2);
  const MatrixView<T> b_spike = whole.b.block(top, top - 2, 1, 2);

  Window<T> window(whole, rows);
  const Pair<T> pair = window.pair();
  if (iterate(pair, {0, rows.size()}, {}, rounding).unconverged > 0) return {};
  Frame<T> local(pair);
  const Index kept = sort_out(local, largest_entry(a_spike), largest_entry(b_spike), rounding);
  local.flush();
  EarlyDeflation result;
  result.deflated = rows.size() - kept;
  read_eigenvalues(pair, {0, kept}, result.shifts);
  std::reverse(result.shifts.begin(), result.shifts.end());
  if (result.deflated == 0) return result;

  for (Index i = 0; i < kept; ++i) pair.a(i, -1) = conjugate(pair.q(0, i));
  reduce_with_spike(local, {0, kept});
  if (keep_poles && kept > 1) {
    // From the bottom, which leaves the first row of Q, and so the spike, as it is.
    std::vector<Ratio> poles = with_real_betas(read_poles(frame, rows));
    poles.erase(poles.begin(), poles.end() - (kept - 1));
    std::reverse(poles.begin(), poles.end());
    Mirror<T> mirror(local);
    place_poles(mirror, mirrored(Range{0, kept}), poles);
  }
  local.flush();

  for (const MatrixView<T>& spike : {a_spike, b_spike}) {
    for (const Index j : {0, 1}) spike(0, j) *= pair.a(0, -1);
  }
  copy(pair.a, square(whole.a, rows));
  copy(pair.b, square(whole.b, rows));
  frame.transform_outside(pair.q, pair.z);
  return result;
}

template EarlyDeflation deflate_early(Frame<double>&, Range, Index, bool, const Negligible&);
template EarlyDeflation deflate_early(Frame<Complex>&, Range, Index, bool, const Negligible&);

}  // namespace rakes::dense
