// Gives each pole group a job at the same time, and tells every rank how they went.
#pragma once

#include <optional>
#include <vector>

#include "shifted/backend.hpp"

namespace rakes::shifted {

/// The solver of one pole, as every rank knows it.
struct GroupSolver {
  std::size_t group = 0;
  Quality quality;
  std::unique_ptr<PoleSolver> solver;  ///< null on the ranks of other groups
};

/// prepare() and solve() are collective on all the ranks, and take at most one job for each group.
/// If a job fails, every rank throws.
class Dispatcher {
 public:
  struct Preparation {
    std::size_t group;
    Pole pole;
  };
  struct Solve {
    GroupSolver* solver;
    const space::Block* rhs;
    space::Index count;
    /// If not zero, as for PoleSolver::solve_roughly().
    double roughness;
  };

  Dispatcher(const space::Comm& comm, std::unique_ptr<Backend> backend)
      : comm_(comm), backend_(std::move(backend)) {}

  std::size_t groups() const;
  /// The counts are those of all groups, and the seconds those that this rank worked or waited.
  const Work& work() const { return work_; }
  void use_timers(bool is_on) { uses_timers_ = is_on; }

  /// A result is empty if the matrix is singular.
  std::vector<std::optional<GroupSolver>> prepare(const std::vector<Preparation>& jobs);
  /// Also updates the quality of each solver.
  std::vector<space::Block> solve(const std::vector<Solve>& jobs, Side side);

 private:
  struct Report;
  std::vector<Report> share(const Report& mine);

  space::Comm comm_;
  std::unique_ptr<Backend> backend_;
  Work work_;
  bool uses_timers_ = false;
};

}  // namespace rakes::shifted
