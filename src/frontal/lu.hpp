// A multifrontal LU of a real or complex sparse matrix, with threshold pivoting and delayed pivots.
// See Duff and Reid, SIAM J. Sci. Stat. Comput. 5 (1984), and docs/method.md.
#pragma once

#include <memory>

#include "frontal/analysis.hpp"
#include "frontal/kernels.hpp"
#include "frontal/storage.hpp"
#include "frontal/team.hpp"

namespace rakes::frontal {

/// What the factorisations of one pattern share. It serves one call at a time.
struct Solver {
  Solver(const Pattern& pattern, const Plan& plan)
      : analysis(pattern, plan), team(analysis.lanes.size() - 1) {}

  const Analysis analysis;
  Team team;
  Storage storage;
};

enum class Operation { plain, transpose, adjoint };

enum class Status {
  factorized,
  /// A column has no pivot left. A matrix that is singular only to rounding is factorized.
  singular,
  /// So many pivots were delayed that the ordering is of no use.
  poor_pivots,
};

struct Pivoting {
  /// The least ratio of a pivot to the largest entry of its column, once the rows are scaled.
  double threshold = 0.3;
  /// By this factor delays may multiply the entries of the factors.
  double most_growth = 8;
};

/// The factors L D U of one front. Its rows and columns are its pivots, the delayed ones, and then
/// its border.
struct Node {
  Trapezoid lower;
  /// Holds U^T.
  Trapezoid upper;
  /// D^-1, and the unknowns of the fully summed rows and columns.
  const double* inverses = nullptr;
  const Id* row_ids = nullptr;
  const Id* column_ids = nullptr;
};

template <class T>
class Lu {
 public:
  /// Takes the pattern that the solver was made for, and a value for each entry. Throws Error if
  /// the memory runs out.
  Lu(std::shared_ptr<Solver> solver, const Pattern& pattern, const T* values,
     const Pivoting& pivoting = {});

  Status status() const { return status_; }
  /// Counts a pivot once for each front that passed it on.
  std::size_t delayed_pivots() const { return delayed_; }
  /// Of the factors, all of which one solve reads.
  std::size_t bytes() const { return bytes_; }

  /// x = op(A)^-1 rhs, for any number of columns; the two may be the same. If T is complex, each
  /// pair of columns holds the real and the imaginary part of one vector.
  void solve(Operation operation, View<const double> rhs, View<double> x) const;

 private:
  std::shared_ptr<Solver> solver_;
  Kernels<T> kernels_ = best_kernels<T>();
  /// The factor on each row, in the order of elimination.
  std::vector<double> scales_;
  std::vector<Node> nodes_;
  std::vector<Storage::Buffer> buffers_;
  Status status_ = Status::factorized;
  std::size_t delayed_ = 0;
  std::size_t bytes_ = 0;
  std::size_t tallest_ = 0;
};

}  // namespace rakes::frontal
