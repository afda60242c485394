// What rakes asks of a sparse direct solver. Every call is collective.
#pragma once

#include <memory>
#include <string>

#include "shifted/backend.hpp"
#include "space/merged_pencil.hpp"

namespace rakes::space {
class ScaledPencil;
}

namespace rakes::shifted {

/// All that a direct solver needs of a pencil. It does not own the entries.
struct SparsePencil {
  /// The entries of the scaled pencil itself.
  SparsePencil(const space::ScaledPencil& pencil);
  /// A copy of them on other ranks.
  SparsePencil(const space::ScaledPencil& pencil, const space::MergedPencil& copy);
  /// Real entries of any origin.
  explicit SparsePencil(const space::MergedPencil& real_entries)
      : entries(real_entries), is_real(true), b_is_diagonal(false) {}

  const space::Comm& comm() const { return entries.layout.comm(); }
  bool is_real_at(const Pole& pole) const { return is_real && pole.is_real(); }

  const space::MergedPencil& entries;
  bool is_real;
  bool b_is_diagonal;
};

/// The factors of one matrix beta A - alpha B.
class Factorization {
 public:
  virtual ~Factorization() = default;
  /// Takes any number of columns. For a complex matrix each pair is one vector, and so is a single
  /// column.
  virtual space::Block solve(const space::Block& rhs, Side side) = 0;
  virtual FactorSize size() const = 0;
};

enum class Pivoting { standard, strict };

/// Factorises one pencil at any pole, sharing what does not depend on the pole.
class DirectSolver {
 public:
  virtual ~DirectSolver() = default;
  /// Null if the solver finds the matrix singular. Throws Error for any other failure.
  virtual std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting pivoting) = 0;
};

/// Set by the source that is linked, so that every other one compiles alike in both builds.
extern const bool has_mumps;

class KeptOrdering;

struct DirectChoice {
  /// In lower case. Empty: the frontal LU on one rank; on more, MUMPS where built.
  std::string name;
  int threads = 1;
  /// Whether the run will likely need no second pole, so that a slow ordering would not pay.
  bool has_one_pole = false;
  /// If not null, the frontal LU takes its ordering from here. It must outlive the solver.
  KeptOrdering* ordering = nullptr;
  /// Whether to go through make_condensing_solver().
  bool condenses = false;
};

std::unique_ptr<DirectSolver> make_direct_solver(const SparsePencil& pencil,
                                                 const DirectChoice& choice);

/// Our own multifrontal LU. With poor pivots, and for strict ones, it hands over to MUMPS if built.
std::unique_ptr<DirectSolver> make_frontal_solver(const SparsePencil& pencil,
                                                  const DirectChoice& choice);

/// Eliminates the rows that only chain one unknown to the next, as those of a companion pencil do,
/// and gives the chosen solver what is left: the polynomial at the pole.
std::unique_ptr<DirectSolver> make_condensing_solver(const SparsePencil& pencil,
                                                     DirectChoice choice);

/// Our Amesos2 solver on MUMPS. Throws Error unless has_mumps.
std::unique_ptr<DirectSolver> make_mumps_solver(const SparsePencil& pencil, int threads);

/// A stock Amesos2 solver. Throws InputError, listing the choices, if there is none by that name.
std::unique_ptr<DirectSolver> make_stock_solver(const SparsePencil& pencil,
                                                const std::string& name);

}  // namespace rakes::shifted
