#pragma once

/// \file
/// The rational QZ (RQZ) method for dense pairs (A, B), real or complex.
///
/// Camps, Meerbergen and Vandebril, "A rational QZ method". Link `rakes::dense`, which needs
/// neither MPI nor Trilinos: nothing here is collective. Every function template exists for
/// `double` and `Complex`, works in place, keeps no state, and throws rakes::InputError for sizes
/// that do not match.

#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <rakes/error.hpp>
#include <type_traits>
#include <vector>

/// The rational QZ method for dense pairs, without MPI or Trilinos.
namespace rakes::dense {

/// A size, or a row or column counted from 0.
using Index = std::ptrdiff_t;
/// The scalar of a complex pair, and of every eigenvalue and eigenvector.
using Complex = std::complex<double>;

/// A column-major matrix in someone else's memory: entry (i, j) is `data[i + j * stride]`.
template <class T>
class MatrixView {
 public:
  /// The empty view.
  MatrixView() = default;
  /// Columns that start `stride` entries apart.
  MatrixView(T* data, Index rows, Index cols, Index stride)
      : data_(data), rows_(rows), cols_(cols), stride_(stride) {}
  /// Columns that follow each other without a gap.
  MatrixView(T* data, Index rows, Index cols) : MatrixView(data, rows, cols, rows) {}
  /// A writable view converts to a read-only one.
  template <class U, class = std::enable_if_t<std::is_same_v<const U, T>>>
  MatrixView(const MatrixView<U>& other)
      : MatrixView(other.data(), other.rows(), other.cols(), other.stride()) {}

  /// The address of entry (0, 0).
  T* data() const { return data_; }
  /// The number of rows.
  Index rows() const { return rows_; }
  /// The number of columns.
  Index cols() const { return cols_; }
  /// The entries from the start of one column to that of the next.
  Index stride() const { return stride_; }
  /// Whether it has no entries.
  bool empty() const { return rows_ == 0 || cols_ == 0; }
  /// Entry (i, j). The indices are not checked.
  T& operator()(Index i, Index j) const { return data_[i + j * stride_]; }

  /// The `rows` by `cols` part whose first entry is (i, j).
  MatrixView block(Index i, Index j, Index rows, Index cols) const {
    return {rows > 0 && cols > 0 ? &(*this)(i, j) : data_, rows, cols, stride_};
  }

 private:
  T* data_ = nullptr;
  Index rows_ = 0;
  Index cols_ = 0;
  Index stride_ = 0;
};

/// The point alpha / beta of the extended complex plane: an eigenvalue, a pole or a shift.
/// 0 / 0 stands for a deflated pole, or for an eigenvalue of a singular pair.
struct Ratio {
  Complex alpha = 0.0;  ///< the numerator
  Complex beta = 1.0;   ///< the denominator

  /// 1 / 0.
  static Ratio infinity() { return {1.0, 0.0}; }
  /// Whether beta is zero. The solvers set a negligible beta to exactly zero.
  bool is_infinite() const { return beta == 0.0; }
  /// alpha / beta, or real infinity when beta is zero.
  Complex value() const {
    if (is_infinite()) return std::numeric_limits<double>::infinity();
    // Adding zero turns -0 into 0.
    return (beta.imag() == 0.0 ? alpha / beta.real() : alpha / beta) + Complex();
  }
};

/// A pair and the bases that follow its transformations.
///
/// A function that applies the unitary equivalence (Q, Z) overwrites `a` with Q^H a Z and `b` with
/// Q^H b Z. It overwrites `q` with q Q and `z` with z Z unless they are empty; they may have any
/// number of rows. Pass identity matrices to obtain Q and Z themselves.
template <class T>
struct Pair {
  MatrixView<T> a = {};  ///< A
  MatrixView<T> b = {};  ///< B, of the same size
  MatrixView<T> q = {};  ///< the left basis, or empty
  MatrixView<T> z = {};  ///< the right basis, or empty
};

/// The poles that take the place of the shifts at the end of a sweep.
enum class PoleStrategy {
  infinity,   ///< As in the classical QZ method.
  zero,       ///< All at the origin.
  random,     ///< Normally distributed, on the scale |A| / |B|.
  wilkinson,  ///< The eigenvalue of the leading 2x2 block that is nearer to its first entry.
  rayleigh,   ///< For m shifts, the eigenvalues of the leading m x m block.
};

/// How schur() and hessenberg_schur() iterate.
struct SchurOptions {
  /// Which poles a sweep leaves behind.
  PoleStrategy poles = PoleStrategy::infinity;
  /// Tightly packed shifts in a sweep; 0 chooses from the size. 1 is the single-shift iteration,
  /// which never deflates early; on a real pair a complex shift takes its conjugate along.
  int shifts = 0;
  /// Whether to use aggressive early deflation.
  bool early_deflation = true;
  /// Compute the eigenvalues alone: `a` and `b` are destroyed, `q` and `z` are left alone.
  bool eigenvalues_only = false;
  /// The iteration gives up after this many shifts per row of the pair.
  int max_iterations_per_eigenvalue = 60;
  /// Seeds random poles and exceptional shifts.
  std::uint64_t seed = 1;
  /// Called between sweeps, and between the panels of a reduction. It may throw to abandon the
  /// work, which leaves the pair undefined.
  std::function<void()> monitor = nullptr;
};

/// How the iteration ended.
enum class Status {
  /// The pair is in Schur form.
  converged,
  /// The Schur form is complete, but has a diagonal entry that is negligible in both matrices:
  /// det(A - z B) vanishes for every z, within rounding, and no eigenvalue can be trusted.
  singular_pair,
  /// The limit on the iterations was reached. The pair is equivalent to the given one still.
  not_converged,
};

/// The answer of schur() and hessenberg_schur().
struct SchurReport {
  /// How it ended.
  Status status = Status::converged;
  /// In diagonal order. Those of a real pair come as exact conjugates, the one with the positive
  /// imaginary part first. The first `unconverged` entries are mere diagonal entries.
  std::vector<Ratio> eigenvalues;
  /// The size of the leading block that is not in Schur form; 0 unless `not_converged`.
  Index unconverged = 0;
  /// Shifts chased through the pair, not counting the work inside early deflation.
  std::int64_t iterations = 0;
  /// Swaps of one shift with one pole in those sweeps.
  std::int64_t swaps = 0;
};

/// Reduces any square pair to Schur form: `b` upper triangular, and `a` too, except that a real
/// `a` has a 2x2 diagonal block for each conjugate pair of eigenvalues.
/// \throws InputError if an entry is NaN or infinite.
template <class T>
SchurReport schur(Pair<T> pair, const SchurOptions& options = {});

/// Like schur(), for a Hessenberg pair with any poles, proper or not. A real pair may hold 2x2 pole
/// blocks: a nonzero entry (j + 2, j) in either matrix joins poles j and j + 1.
/// \throws InputError if the pair has any other entry below the subdiagonal.
template <class T>
SchurReport hessenberg_schur(Pair<T> pair, const SchurOptions& options = {});

/// The eigenvalues of a pair in Schur form, as in SchurReport.
/// \throws InputError if it is not in Schur form.
template <class T>
std::vector<Ratio> eigenvalues(const Pair<T>& schur_form);

/// Column j of `out` becomes a vector x with beta A x = alpha B x for eigenvalue j, multiplied by
/// `z` unless that is empty, and then scaled to unit length.
/// \throws InputError if the pair is not in Schur form, or not finite.
template <class T>
void right_eigenvectors(const Pair<T>& schur_form, MatrixView<Complex> out);

/// Column j of `out` becomes a vector y with beta y^H A = alpha y^H B for eigenvalue j, multiplied
/// by `q` unless that is empty, and then scaled to unit length.
/// \throws InputError if the pair is not in Schur form, or not finite.
template <class T>
void left_eigenvectors(const Pair<T>& schur_form, MatrixView<Complex> out);

/// Moves the selected eigenvalues of a Schur form to the front, and keeps the order within both
/// groups. Selecting either half of a conjugate pair of a real Schur form selects both.
/// \return false if two 2x2 blocks could not be swapped stably. The pair is then a valid Schur
/// form, partly reordered.
/// \throws InputError if the pair is not in Schur form, or not finite.
template <class T>
bool reorder(Pair<T> schur_form, const std::vector<bool>& selected);

/// A place where a pair fell apart while it was being reduced.
struct Deflation {
  /// The rows and columns before this one are split from the rest.
  Index row = 0;
  /// How many poles had been introduced by then.
  Index poles_introduced = 0;
};

/// Reduces any square pair of size n to a Hessenberg pair whose subdiagonal ratios, from the top,
/// are the n - 1 `poles`. For a real pair, a complex pole must be followed by its conjugate.
///
/// Wherever the pair stops being proper it is deflated, and the pole there is 0 / 0; the conjugate
/// of a pole that is lost in this way gives way to a real or infinite one. Where a real pair comes
/// close to splitting, the conjugate poles that pass that place lose digits.
/// \return the deflations, in the order in which they were found.
/// \throws InputError if an entry is not finite, or the poles are not as described.
template <class T>
std::vector<Deflation> reduce_to_hessenberg(Pair<T> pair, const std::vector<Ratio>& poles);

/// The poles of a Hessenberg pair, from the top; the upper one of a conjugate pair comes first.
/// The pair is square, or has one more row than columns.
/// \throws InputError if it is not a Hessenberg pair.
template <class T>
std::vector<Ratio> poles(const Pair<T>& hessenberg_form);

/// A contour for poles_on_ellipse(). The radii are its half-axes, before they are turned.
struct Ellipse {
  Complex center = 0.0;   ///< where its axes cross
  double radius_x = 1.0;  ///< along the real axis
  double radius_y = 1.0;  ///< along the imaginary axis
  double angle = 0.0;     ///< by which the axes are turned, in radians
};

/// `count` poles that go through `nodes` evenly spaced points of an ellipse, again and again. With
/// these, reduce_to_hessenberg() tends to split the eigenvalues outside the ellipse, which come
/// first, from those inside. The list suits a real pair if the centre is real and the angle is 0.
/// \throws InputError unless `nodes` is even and positive.
std::vector<Ratio> poles_on_ellipse(const Ellipse& ellipse, Index nodes, Index count);

/// The diagonal matrices of a balancing: the pair became diag(rows) (A, B) diag(cols).
struct Balancing {
  /// A left eigenvector of the balanced pair, times these, is one of the given pair.
  std::vector<double> rows;
  /// Likewise for a right eigenvector.
  std::vector<double> cols;
};

/// Scales the rows and columns of a square pair by powers of two, to about equal sizes. This keeps
/// the eigenvalues exactly, and can make those of a pair in mixed units far less sensitive. It is
/// not unitary, so schur() never does it unasked, and `q` and `z` are ignored.
/// \throws InputError if an entry is NaN or infinite.
template <class T>
Balancing balance(Pair<T> pair);

}  // namespace rakes::dense
