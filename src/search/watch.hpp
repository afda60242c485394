// Follows one iteration from outside: what it has cost, and what it has found so far.
#pragma once

#include <functional>
#include <optional>

#include "krylov/supervisor.hpp"
#include "search/job.hpp"

namespace rakes::search {

class Watch {
 public:
  /// Unless the caller has set a limit of their own, the watch bounds the work.
  Watch(Job& job, const space::ScaledPencil& pencil, const shifted::FactorCache& cache,
        bool is_bounded, double spent_before)
      : job_(job),
        pencil_(pencil),
        cache_(cache),
        counted_(cache.work().counts),
        is_bounded_(is_bounded),
        spent_before_(spent_before) {}

  /// Collective. Tells the caller of the leading value, and fits the length of a verdict's list to
  /// what it costs.
  void see(const krylov::Assessment& state, const krylov::BasisState& basis,
           krylov::Settings& settings);

  /// In the units of krylov::CostModel.
  double cost() const { return cost_; }
  /// The largest modulus of a value that has looked converged, for the scaled pencil.
  double furthest_value() const { return furthest_value_; }
  /// Whether a long search for the rightmost values still has no leader.
  bool is_lost() const { return is_lost_; }
  /// Whether a real basis keeps failing to lock the many pairs on the axis. A complex one does not.
  bool needs_complex_basis() const { return needs_complex_basis_; }
  /// Whether the run has cost more than anyone would wait for.
  bool has_given_up() const { return has_given_up_; }

  /// Collective. Tells the caller of the first of these, if it leads and the run is a long one.
  void tell_of(const std::vector<claim::Value>& values);

 private:
  void bound_work(double step, const krylov::BasisState& basis, krylov::Settings& settings);

  Job& job_;
  const space::ScaledPencil& pencil_;
  const shifted::FactorCache& cache_;
  Counts counted_;
  bool is_bounded_;
  double spent_before_;
  double cost_ = 0;
  double solves_ = 0;
  double furthest_value_ = 0;
  std::optional<double> told_key_;
  /// The pass in which the restarts were cut off.
  std::optional<int> cut_pass_;
  bool has_made_room_ = false;
  bool needs_complex_basis_ = false;
  bool is_lost_ = false;
  bool has_given_up_ = false;
};

}  // namespace rakes::search
