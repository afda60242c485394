// One MUMPS instance, real or complex, with distributed matrix, right-hand sides and solutions.
//
// Amestoy, Duff, Koster and L'Excellent, SIAM J. Matrix Anal. Appl. 23 (2001). ICNTL, CNTL and
// INFOG are numbered as in the MUMPS users' guide.
#pragma once

#include <mumps_c_types.h>

#include <memory>
#include <vector>

#include "shifted/direct_solver.hpp"

namespace rakes::shifted {

/// The pole 0 needs only the entries of A. Those of B may add much fill, as where a mass matrix
/// couples the boundary rows that A has cut loose.
enum class EntriesOf { pencil, a };

/// Collective. Whether A has entries, and B has others off the diagonal.
bool b_widens_pattern(const space::MergedPencil& pencil);

/// What the poles of one pencil share. Indices start at 1 and run rank after rank.
struct MumpsPattern {
  /// Collective. Throws InputError if the order exceeds MUMPS' integers.
  explicit MumpsPattern(const space::MergedPencil& pencil, EntriesOf chosen = EntriesOf::pencil,
                        int most_threads = 1);

  EntriesOf choice;
  int threads;  ///< of each rank; 1 if MPI was started without support for them
  std::vector<MUMPS_INT> rows;
  std::vector<MUMPS_INT> columns;
  std::vector<MUMPS_INT> owned_rows;
  std::vector<MUMPS_INT> first_rows;  ///< of every rank
  double entries = 0;                 ///< over all ranks
  bool has_dense_line = false;
  /// The best ordering so far, on rank 0, and the flops that it needs; zero before the first.
  std::vector<MUMPS_INT> ordering;
  double flops = 0;
  bool was_dissected = false;
  /// ICNTL(14): extra workspace, in per cent. It only grows, so later poles start with enough.
  MUMPS_INT extra_workspace = 30;
};

/// Every call is collective. Failures other than a singular matrix throw Error on every rank.
class MumpsInstance {
 public:
  static std::unique_ptr<MumpsInstance> create(const SparsePencil& pencil, MumpsPattern& pattern,
                                               const Pole& pole, Pivoting pivoting);
  virtual ~MumpsInstance() = default;

  virtual void analyze() = 0;
  /// False if the matrix is singular.
  virtual bool factorize() = 0;
  /// Takes the local entries of real columns. A complex matrix takes them in pairs.
  virtual void solve(const std::vector<const double*>& rhs, const std::vector<double*>& x,
                     Side side) = 0;
  virtual FactorSize size() const = 0;
};

}  // namespace rakes::shifted
