// Puts C functions in the place of the callbacks of Options.
#include "c/guard.hpp"
#include "c/options.hpp"

namespace rakes::c {
namespace {

/// Returns use(state), with the progress as C reads it.
template <class Use>
int with_plain(const Progress& progress, const Use& use) {
  std::vector<rakes_estimate> wanted;
  wanted.reserve(progress.wanted.size());
  for (const Estimate& estimate : progress.wanted) {
    wanted.push_back(
        {estimate.value.real(), estimate.value.imag(), estimate.residual, estimate.has_converged});
  }
  const rakes_progress state{plain(progress.counts),
                             progress.seconds,
                             progress.pass,
                             progress.basis_size,
                             progress.open_cells,
                             static_cast<std::int64_t>(wanted.size()),
                             wanted.data(),
                             static_cast<std::int64_t>(progress.poles.size()),
                             reinterpret_cast<const double*>(progress.poles.data())};
  return use(&state);
}

/// Sets the member to the wrapper of the callback, or clears it if there is none.
template <class Hook, class Callback, class Wrapper>
int set_hook(rakes_options* options, Hook Options::*member, Callback callback,
             const Wrapper& wrapper) {
  return guarded([&] {
    required(options, "options").hooks.*member = callback == nullptr ? Hook() : Hook(wrapper);
  });
}

int set_solver(rakes_options* options, SolverCallbacks rakes_options::*member,
               const SolverCallbacks& callbacks) {
  return guarded([&] {
    if ((callbacks.factorize == nullptr) != (callbacks.solve == nullptr)) {
      throw InputError("give both 'factorize' and 'solve', or neither");
    }
    required(options, "options").*member = callbacks;
  });
}

}  // namespace
}  // namespace rakes::c

using namespace rakes::c;
using rakes::Options;

int rakes_options_set_monitor(rakes_options* options, rakes_monitor_fn monitor, void* context) {
  return set_hook(options, &Options::monitor, monitor, [=](const rakes::Progress& progress) {
    check_callback("monitor", with_plain(progress, [&](const rakes_progress* state) {
                     return monitor(context, state);
                   }));
  });
}

int rakes_options_set_stop(rakes_options* options, rakes_stop_fn stop, void* context) {
  return set_hook(options, &Options::stop, stop, [=] { return stop(context) != 0; });
}

int rakes_options_set_notify(rakes_options* options, rakes_notify_fn notify, void* context) {
  return set_hook(options, &Options::notify, notify, [=](const std::string& sentence) {
    check_callback("notify", notify(context, sentence.c_str()));
  });
}

int rakes_options_set_pole_rule(rakes_options* options, rakes_pole_rule_fn rule, void* context) {
  return set_hook(options, &Options::pole_rule, rule, [=](const rakes::Progress& progress) {
    double re = 0;
    double im = 0;
    check_callback("pole rule", with_plain(progress, [&](const rakes_progress* state) {
                     return rule(context, state, &re, &im);
                   }));
    return std::complex(re, im);
  });
}

int rakes_options_set_ordering(rakes_options* options, rakes_ordering_fn ordering, void* context) {
  return set_hook(options, &Options::ordering, ordering, [=](std::complex<double> z) {
    double key = 0;
    check_callback("ordering", ordering(context, z.real(), z.imag(), &key));
    return key;
  });
}

int rakes_options_set_shifted_solver(rakes_options* options, rakes_factorize_fn factorize,
                                     rakes_solve_fn solve, rakes_solve_fn solve_adjoint,
                                     rakes_release_fn release, void* context) {
  return set_solver(options, &rakes_options::shifted_solver,
                    {factorize, solve, solve_adjoint, release, context});
}

int rakes_options_set_preconditioner(rakes_options* options, rakes_factorize_fn factorize,
                                     rakes_solve_fn solve, rakes_solve_fn solve_adjoint,
                                     rakes_release_fn release, void* context) {
  return set_solver(options, &rakes_options::preconditioner,
                    {factorize, solve, solve_adjoint, release, context});
}
