// The search, the certifier and the factorisations of a run, on every rank. It does what an action
// says, and decides nothing.
#pragma once

#include "certificate/certifier.hpp"
#include "control/loop.hpp"
#include "control/supervisor.hpp"
#include "krylov/search.hpp"

namespace rakes::control {

/// All members but observe() are collective.
template <class Scalar>
class Machine {
 public:
  Machine(const space::ScaledPencil& pencil, const Request& request, shifted::FactorCache& cache,
          Supervisor& supervisor);

  /// On rank 0. Extracts the Ritz values of the search.
  Observation observe();
  /// A solve that fails ends the action, and shows in the next observation.
  Effect apply(const Action& action, const Status& status);
  /// Adds the pairs, and what there is to say of the poles and the solves.
  void add_results(Outcome& outcome) const;

  /// Writes a checkpoint if the options name a file. Rank 0 calls `complete`.
  void save(const std::function<void(checkpoint::Snapshot&)>& complete);
  /// Loads the checkpoint if there is one. Rank 0 calls `load`, which says whether to keep the
  /// lanes.
  void resume(const std::function<bool(const checkpoint::Snapshot&)>& load);

 private:
  void start(const Action& action, Complex pole);
  void expand(const Action& action, const std::vector<std::optional<Complex>>& poles,
              Effect& effect);
  void sweep(const Action& action, std::vector<std::optional<Complex>> poles, Effect& effect);
  void lock(const Action& action, const Status& status, Effect& effect);
  void prepare_ahead(const std::vector<std::optional<Complex>>& poles);

  const space::ScaledPencil& pencil_;
  const Request& request_;
  shifted::FactorCache& cache_;
  Supervisor& supervisor_;
  shifted::Safeguard safeguard_;
  krylov::Search<Scalar> search_;
  certificate::Certifier certifier_;
  std::string solve_failure_;
};

}  // namespace rakes::control
