#include "control/loop.hpp"

#include "control/controller.hpp"
#include "control/machine.hpp"
#include "space/lead.hpp"

namespace rakes::control {
namespace {

template <class Scalar>
Outcome run(const space::ScaledPencil& pencil, const Request& request, shifted::FactorCache& cache,
            Supervisor& supervisor) {
  const space::Comm& comm = pencil.comm();
  Machine<Scalar> machine(pencil, request, cache, supervisor);
  std::optional<Controller> controller;
  space::lead(comm, [&] { controller.emplace(request); });
  const auto save = [&] {
    machine.save([&](checkpoint::Snapshot& snapshot) { controller->save(snapshot); });
  };
  machine.resume([&](const checkpoint::Snapshot& snapshot) { return controller->load(snapshot); });

  Status status;
  for (Action action;;) {
    Observation seen;
    const auto decide = [&] {
      seen = machine.observe();
      action = controller->decide(seen);
      status = controller->status();
    };
    space::lead(comm, decide, action, status);
    supervisor.report(status, action, cache);
    if (action.is_last) save();
    if (action.kind == Action::Kind::finish) break;
    const Effect effect = machine.apply(action, status);
    space::lead(comm, [&] { controller->learn(action, seen, effect); });
    if (supervisor.is_save_due() && !action.is_last) save();
  }

  Outcome outcome;
  Ending& ending = outcome;
  space::lead(
      comm, [&] { ending = controller->ending(); }, ending);
  outcome.restarts = status.restarts;
  outcome.cost = status.cost;
  machine.add_results(outcome);
  return outcome;
}

}  // namespace

shifted::Safeguard::Policy safeguard_policy(const Request& request) {
  return {request.pencil_is_real, request.basis_is_real, request.poles.empty(),
          request.ordering.which, request.spectrum_size};
}

Outcome solve(const space::ScaledPencil& pencil, const Request& request,
              shifted::FactorCache& cache, Supervisor& supervisor) {
  return request.basis_is_real ? run<double>(pencil, request, cache, supervisor)
                               : run<Complex>(pencil, request, cache, supervisor);
}

}  // namespace rakes::control
