#include "krylov/run.hpp"

#include <algorithm>
#include <utility>

namespace rakes::krylov {
namespace {

template <class Scalar>
PoleSource pole_source(Run<Scalar>& run) {
  if (!run.supervisor.options().pole_rule) return nullptr;
  return [&run](const Assessment& state) {
    return run.supervisor.ask_for_pole(state, run.basis_state(), run.cache);
  };
}

/// The order is that of the checkpoint format. Returns the number of basis vectors.
template <class Scalar>
Index persist(Run<Scalar>& run, state::Archive& archive) {
  archive(run.settings, run.purifying_steps, run.pass_number, run.state.is_looking_far, run.budget,
          run.goal);
  const Index vectors = run.decomposition.persist(archive);
  archive(run.locked, *run.pass, run.keeper, *run.rule, run.rounds);
  archive.require(static_cast<Index>(run.locked.values().size()) == run.decomposition.locked() &&
                      run.purifying_steps >= 0,
                  "counts");
  return vectors;
}

}  // namespace

template <class Scalar>
Run<Scalar>::Run(const space::ScaledPencil& scaled, Settings chosen, shifted::FactorCache& factors,
                 Supervisor& overseer)
    : pencil(scaled),
      settings(std::move(chosen)),
      cache(factors),
      supervisor(overseer),
      decomposition(pencil, settings.basis_size),
      locked(pencil, settings, cache),
      goal(settings),
      keeper(settings, cache),
      rounds(settings, cache, keeper),
      rule(make_pole_rule(settings, cache, pencil.comm(), pole_source(*this))),
      budget(settings),
      purifying_steps(pencil.b_is_diagonal() ? 0 : usual_index),
      first_radius(settings.radius) {
  state.selection.zone.ordering = settings.ordering;
}

template <class Scalar>
BasisState Run<Scalar>::basis_state() const {
  const Index k = decomposition.size();
  return {k,
          k - decomposition.locked(),
          settings.basis_size - k,
          budget.restarts(),
          earlier_restarts,
          decomposition.basis().size(),
          pass_number};
}

template <class Scalar>
bool Run<Scalar>::has_budget() const {
  return decomposition.locked() + settings.step_width() <= settings.basis_size &&
         budget.allows_step(is_full());
}

template <class Scalar>
RotatedPair<Scalar> Run<Scalar>::plausible_schur_form() const {
  RotatedPair<Scalar> form = pass->whole_schur_form();
  std::vector<int> ranks(state.values.size());
  std::transform(state.is_plausible.begin(), state.is_plausible.end(), ranks.begin(),
                 std::logical_not<>());
  if (std::count(ranks.begin(), ranks.end(), 1) > 0) form.truncate(form.sort(ranks, 0)[0]);
  return form;
}

template <class Scalar>
void save(Run<Scalar>& run) {
  const space::Basis<Scalar>& basis = run.decomposition.basis();
  std::vector<const double*> columns;
  for (Index j = 0; j < basis.width * basis.size(); ++j) columns.push_back(basis.column(j));
  run.supervisor.save([&](state::Archive& archive) { persist(run, archive); }, columns);
}

template <class Scalar>
void resume(Run<Scalar>& run) {
  run.pass.emplace(run.decomposition, run.cache);
  run.supervisor.resume([&](state::Archive& archive, std::size_t columns, const auto& read) {
    const Index vectors = persist(run, archive);
    archive.require(space::Basis<Scalar>::width * vectors == static_cast<Index>(columns),
                    "numbers of vectors");
    run.decomposition.load_basis(vectors, read);
  });
  run.earlier_restarts = run.budget.restarts();
  run.is_in_pass = true;
}

template struct Run<double>;
template struct Run<Complex>;
template void save(Run<double>&);
template void save(Run<Complex>&);
template void resume(Run<double>&);
template void resume(Run<Complex>&);

}  // namespace rakes::krylov
