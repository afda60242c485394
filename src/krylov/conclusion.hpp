// What a finished run may claim.
#pragma once

#include "krylov/driver.hpp"
#include "krylov/goal.hpp"

namespace rakes::krylov {

/// How a pass ended.
struct PassEnd {
  bool was_invariant = false;
  bool was_cut_short = false;  ///< with work left
  bool ran_out = false;        ///< of the run's budget
  bool was_stopped = false;    ///< by the caller or the time limit
  bool found_new_value = false;
  bool locked_all_needed = false;
  bool was_inaccurate = false;    ///< a wanted value failed its check against A and B
  bool was_contradicted = false;  ///< a value turned up where the bound had ruled one out
};

/// Whether the pass that ended so, in this state, has answered the question.
bool is_goal_met(const Settings& settings, const Assessment& state, const PassEnd& end);

/// Whether a region holds more values than can be listed.
bool overflows_region(const Settings& settings, const Assessment& state);

/// Everything but the moved poles and the restarts. `found` holds the wanted values that are
/// locked.
Outcome conclude(const Settings& settings, const Assessment& state, const PassEnd& end,
                 std::vector<Found> found);

/// Records the worst error of a solve, and the failure of one if that is not empty. A run that a
/// solve ended has neither converged nor a certificate.
void allow_for_solves(const std::string& failure, double backward_error, Outcome& outcome);

/// Whether rounding errors kept the run from its goal, or cost an ill-conditioned value accuracy
/// that a certified run usually has.
bool has_lost_digits(const Outcome& outcome, double tolerance);

}  // namespace rakes::krylov
