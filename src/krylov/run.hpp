// The parts of one run of the iteration, and the moves that the driver makes on them.
#pragma once

#include "krylov/budget.hpp"
#include "krylov/conclusion.hpp"
#include "krylov/locked_set.hpp"
#include "krylov/pass.hpp"
#include "krylov/pole_keeper.hpp"
#include "krylov/pole_rule.hpp"
#include "krylov/rounds.hpp"
#include "krylov/supervisor.hpp"
#include "state/lead.hpp"

namespace rakes::krylov {

/// Rank 0 alone works on the goal, the Ritz values and the bound. Every rank holds the assessment.
/// The parts refer to each other, so a run stays where it was made.
template <class Scalar>
struct Run {
  Run(const space::ScaledPencil& scaled, Settings chosen, shifted::FactorCache& factors,
      Supervisor& overseer);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() = default;

  BasisState basis_state() const;
  bool is_full() const { return basis_state().room < settings.step_width(); }
  bool has_budget() const;
  bool has_steps_left() const {
    return rule->is_opening() || !rounds.is_empty() || state.has_work();
  }
  /// The whole Schur form, without the values that only blur the infinite eigenvalues.
  RotatedPair<Scalar> plausible_schur_form() const;
  /// Collective. Does the work on rank 0, and sends the results to the others.
  template <class Work, class... Result>
  void lead(Work&& work, Result&... results) {
    state::lead(pencil.comm(), work, results...);
  }

  const space::ScaledPencil& pencil;
  Settings settings;
  shifted::FactorCache& cache;
  Supervisor& supervisor;
  Decomposition<Scalar> decomposition;
  LockedSet<Scalar> locked;
  Goal goal;
  PoleKeeper keeper;
  Rounds rounds;
  std::unique_ptr<PoleRule> rule;
  Budget budget;

  std::optional<Pass<Scalar>> pass;
  Assessment state;
  PassEnd end;
  bool is_in_pass = false;
  int purifying_steps;
  double first_radius;
  int pass_number = 0;
  Index earlier_restarts = 0;  ///< before the checkpoint that the run began from
};

/// Incompressible flow has infinite eigenvalues of index 2.
inline constexpr int usual_index = 2;

// Every move is collective.

/// Starts from the checkpoint, the caller's vectors or a random vector.
template <class Scalar>
void begin_run(Run<Scalar>& run);
/// Starts from a new random vector.
template <class Scalar>
void begin_pass(Run<Scalar>& run);

/// Extracts the Ritz values, and finds what is left to do.
template <class Scalar>
void assess(Run<Scalar>& run);
/// Whether the pass has work left, and may go on with it.
template <class Scalar>
bool pass_goes_on(Run<Scalar>& run);
/// Takes the steps that the pole rule plans up to the next extraction.
template <class Scalar>
void expand(Run<Scalar>& run);
/// Filters the basis, with the unwanted Ritz values as shifts.
template <class Scalar>
void restart(Run<Scalar>& run);

/// Checks and locks what has converged.
template <class Scalar>
void end_pass(Run<Scalar>& run);
/// Decides on another pass, and prepares for it.
template <class Scalar>
bool run_goes_on(Run<Scalar>& run);
/// `solve_failure` is the message of the solve that ended the run, if one did.
template <class Scalar>
Outcome outcome_of(const Run<Scalar>& run, const std::string& solve_failure);

/// Writes a checkpoint, if the options name a file.
template <class Scalar>
void save(Run<Scalar>& run);
template <class Scalar>
void resume(Run<Scalar>& run);

}  // namespace rakes::krylov
