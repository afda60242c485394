// Makes a solver that is not trusted into one whose error is known.
//
// Every solve is a loop of iterative refinement on the true residual, from products with A and B.
// For GMRES each step is one cycle, so the loop is also its restart.
#pragma once

#include <memory>
#include <vector>

#include "shifted/backend.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

/// The rounding error that the coverage bound allows each column in any case.
inline constexpr double full_accuracy = 1e-15;

/// In backward errors, |rhs - M x| / (|x| + |rhs|).
struct Accuracy {
  /// Refinement stops here.
  double target = full_accuracy;
  /// A solve that stalls above this has failed.
  double usable = 0;
  int most_iterations = 0;
};

/// The accuracy for eigenpairs of this tolerance.
Accuracy accuracy_for(double tolerance, double target, int most_iterations);

/// Collective. The weights of the rows in the norm of a residual. At a far pole the rows that are
/// absent from B are small, and an error in them would turn infinite eigenvalues into large finite
/// ones. So they get the weight that makes them as large as the others; all others get 1.
std::vector<double> row_weights(const space::ScaledPencil& pencil, const Pole& pole, Side side);

/// One step of refinement.
class Corrector {
 public:
  struct Step {
    space::Block x;
    int iterations = 1;
    /// False if more iterations would have done better.
    bool is_complete = true;
  };

  virtual ~Corrector() = default;
  /// Collective. Solves for a residual that is not zero, aiming to reduce its weighted norm by this
  /// factor.
  virtual Step correct(const space::Block& residual, Side side, double reduction,
                       int most_iterations) = 0;
  /// For the subject of a sentence.
  virtual const char* name() const = 0;
  /// Whether each step counts as a solve, rather than all of them as one.
  virtual bool solves_each_step() const = 0;
  /// Whether correct() takes several vectors side by side.
  virtual bool takes_blocks() const { return false; }
  /// What one iteration costs, in entries read per row.
  virtual double entries_per_row() const = 0;
  /// On this rank.
  virtual double megabytes() const = 0;
};

/// Collective. Tries the corrector on a random right-hand side. Null if that shows the matrix to be
/// singular. This, and every later solve, throws SolveFailure if it ends above the usable error.
std::unique_ptr<PoleSolver> make_measured_solver(const space::ScaledPencil& pencil,
                                                 const Pole& pole,
                                                 std::unique_ptr<Corrector> corrector,
                                                 const Accuracy& accuracy, Work& work);

}  // namespace rakes::shifted
