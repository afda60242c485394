#include "control/machine.hpp"

#include <algorithm>

#include "control/warm_start.hpp"
#include "space/lead.hpp"

namespace rakes::control {
namespace {

using checkpoint::Snapshot;
using Poles = std::vector<std::optional<Complex>>;

template <class Scalar>
void add_columns(const space::Basis<Scalar>& basis, std::vector<const double*>& columns) {
  for (Index j = 0; j < basis.width * basis.size(); ++j) columns.push_back(basis.column(j));
}

template <class Scalar>
certificate::Deflation deflation_of(const krylov::Decomposition<Scalar>& search) {
  const Index size = search.locked();
  const auto vectors = [&search, size](Index first, Index count) {
    return search.basis()
        .times(space::Small<Scalar>::Identity(size, size).middleCols(first, count))
        .as_complex(count);
  };
  return {size, vectors, [&search](const space::Block& w) { return search.locking_error(w); }};
}

}  // namespace

template <class Scalar>
Machine<Scalar>::Machine(const space::ScaledPencil& pencil, const Request& request,
                         shifted::FactorCache& cache, Supervisor& supervisor)
    : pencil_(pencil),
      request_(request),
      cache_(cache),
      supervisor_(supervisor),
      safeguard_(cache, safeguard_policy(request)),
      search_(pencil, cache, {request.tolerance, request.doubtful_modulus()}, request.basis_size),
      certifier_(
          pencil, [this] { return deflation_of(search_.decomposition()); }, cache,
          {request.uses_certifier ? pencil.mass_weights() : std::vector<double>(), request.seed}) {}

template <class Scalar>
Observation Machine<Scalar>::observe() {
  const krylov::Decomposition<Scalar>& decomposition = search_.decomposition();
  Observation seen;
  seen.values = search_.extract();
  for (auto [to, from] :
       {std::pair(&seen.pair.h, &decomposition.h()), {&seen.pair.g, &decomposition.g()}}) {
    to->setZero(from->rows() + 1, from->cols());
    to->topRows(from->rows()) = from->template cast<Complex>();
  }
  seen.locked = decomposition.locked();
  seen.vectors = decomposition.basis().size();
  seen.is_invariant = decomposition.is_invariant();
  for (const auto& lane : certifier_.lanes())
    seen.lanes.push_back({&lane.relation(), lane.is_invariant()});
  for (const Complex pole : cache_.poles()) {
    seen.factors.push_back(
        {pole, cache_.group_of(pole).value_or(seen.factors.size() % cache_.groups())});
  }
  seen.groups = cache_.next_groups();
  const shifted::FactorSize& size = cache_.factor_size();
  seen.costs = {static_cast<double>(request_.order), size.entries, size.flops,
                request_.pencil_is_real, request_.basis_is_real};
  seen.effort = [this](Complex pole) { return cache_.relative_effort(pole); };
  if (supervisor_.wants_stop()) seen.halt = claim::Cause::interruption;
  if (!solve_failure_.empty()) seen.halt = claim::Cause::solves;
  return seen;
}

template <class Scalar>
Effect Machine<Scalar>::apply(const Action& action, const Status& status) {
  Effect effect;
  const std::size_t known_poles = cache_.history().size();
  const std::int64_t factorizations = cache_.work().counts.factorizations;
  const Poles poles =
      action.asks_for_pole ? Poles{supervisor_.ask_for_pole(status, cache_)} : action.poles;
  try {
    if (action.kind == Action::Kind::lock) {
      lock(action, status, effect);
    } else if (action.kind == Action::Kind::sweep) {
      sweep(action, poles, effect);
    } else {
      if (action.restarts) search_.restart(action.fates);
      expand(action, poles, effect);
    }
  } catch (const shifted::SolveFailure& failure) {
    solve_failure_ = failure.what();
  }
  effect.new_poles = static_cast<Index>(cache_.history().size() - known_poles);
  effect.factorizations = cache_.work().counts.factorizations - factorizations;
  return effect;
}

template <class Scalar>
void Machine<Scalar>::prepare_ahead(const Poles& poles) {
  std::vector<Complex> places;
  for (const std::optional<Complex>& pole : poles) {
    if (pole) places.push_back(safeguard_.moved(*pole));
  }
  // A pole in use keeps its group from getting a new one.
  for (const Complex pole : places) {
    if (cache_.group_of(pole)) cache_.prepare(pole);
  }
  if (places.size() > 1) cache_.prepare_ahead(places);
}

template <class Scalar>
void Machine<Scalar>::start(const Action& action, Complex pole) {
  certifier_.drop();
  search_.start(action.stream
                    ? space::Block::gaussian(pencil_.layout(), space::Basis<Scalar>::width,
                                             request_.seed, *action.stream)
                    : mix_of_given(pencil_, supervisor_.options(), request_).value());
  // Incompressible flow has infinite eigenvalues of index 2. Only far out does a higher one show.
  if (!request_.b_is_diagonal && std::isfinite(pole.real()) &&
      !search_.decomposition().is_invariant())
    search_.purify(safeguard_.usable(pole), modulus(pole) > 1 ? 4 : 2);
}

template <class Scalar>
void Machine<Scalar>::expand(const Action& action, const Poles& poles, Effect& effect) {
  if (action.kind == Action::Kind::start) {
    const auto finite = std::find_if(poles.begin(), poles.end(), [](const auto& pole) {
      return std::isfinite(std::abs(pole.value()));
    });
    start(action, finite == poles.end() ? infinity : finite->value());
  }
  const krylov::Decomposition<Scalar>& decomposition = search_.decomposition();
  for (Poles turn = poles; effect.steps < action.steps && !decomposition.is_invariant() &&
                           decomposition.size() + request_.step_width() <= action.capacity &&
                           !supervisor_.wants_stop();) {
    if (!cache_.group_of(safeguard_.moved(turn.front().value()))) prepare_ahead(turn);
    const Index before = decomposition.size();
    effect.poles = {safeguard_.usable(turn.front().value())};
    search_.expand(effect.poles.front());
    std::rotate(turn.begin(), turn.begin() + 1, turn.end());
    ++effect.steps;
    effect.columns += decomposition.size() - before;
    if (!supervisor_.poll()) break;
  }
}

template <class Scalar>
void Machine<Scalar>::sweep(const Action& action, Poles poles, Effect& effect) {
  if (action.restarts) certifier_.drop();
  if (supervisor_.wants_stop()) return;
  certifier_.draw().stream = action.stream.value();
  prepare_ahead(poles);
  for (std::optional<Complex>& pole : poles) {
    if (!pole) continue;
    // The block process can have the pole at infinity only with a diagonal B.
    if (std::isinf(pole->real()) && !request_.uses_products_only) pole = request_.far_pole();
    effect.poles.push_back(*(pole = safeguard_.usable(request_.folded(*pole))));
  }
  certifier_.expand(poles, action.capacity, action.roughness, [&] {
    effect.columns += certificate::width;
    ++effect.steps;
    return supervisor_.poll() && effect.steps < action.steps;
  });
}

template <class Scalar>
void Machine<Scalar>::lock(const Action& action, const Status& status, Effect& effect) {
  effect.is_locked = search_.lock(action.locking);
  std::vector<Complex> values;
  for (const RitzValue& value : status.picture.values) {
    if (value.is_finite()) values.push_back(value.value);
  }
  if (!action.is_last &&
      (request_.uses_certifier || action.is_invariant ||
       std::count(effect.is_locked.begin(), effect.is_locked.end(), true) < request_.count)) {
    safeguard_.keep_clear_of(values);
  }
}

template <class Scalar>
void Machine<Scalar>::add_results(Outcome& outcome) const {
  outcome.found = search_.locked().eigenpairs(search_.decomposition(), outcome.wanted);
  outcome.found_beside = search_.locked().eigenpairs(search_.decomposition(), outcome.beside);
  outcome.moved_poles = safeguard_.moves();
  outcome.retreats = safeguard_.retreats();
  outcome.solve_failure = solve_failure_;
  outcome.solve_error = cache_.backward_error();
  if (outcome.found.size() < outcome.wanted.size() ||
      outcome.found_beside.size() < outcome.beside.size()) {
    outcome.has_converged = outcome.has_converged && outcome.found.size() == outcome.wanted.size();
    outcome.is_certified = false;
    if (outcome.cause == claim::Cause::none &&
        (request_.wants_certificate || !outcome.has_converged))
      outcome.cause = claim::Cause::rounding;
  }
  if (outcome.cause == claim::Cause::rounding && outcome.solve_error > rounding_level)
    outcome.cause = claim::Cause::solves;
}

template <class Scalar>
void Machine<Scalar>::save(const std::function<void(Snapshot&)>& complete) {
  const krylov::Decomposition<Scalar>& decomposition = search_.decomposition();
  std::vector<const double*> columns;
  add_columns(decomposition.basis(), columns);
  if (request_.uses_certifier) columns.push_back(certifier_.draw().weights.data());
  for (const auto& lane : certifier_.lanes()) add_columns(lane.basis(), columns);
  const auto describe = [&](Snapshot& snapshot) {
    snapshot.search = {request_.basis_is_real, decomposition.h().template cast<Complex>(),
                       decomposition.g().template cast<Complex>(), decomposition.basis().size(),
                       search_.locked().values()};
    const shifted::FactorSize& size = cache_.factor_size();
    snapshot.factors = {cache_.poles(), safeguard_.moves(), size.entries,
                        size.flops,     size.megabytes,     cache_.backward_error()};
    snapshot.has_weights = request_.uses_certifier;
    for (const auto& lane : certifier_.lanes()) snapshot.lanes.push_back(lane.relation());
    complete(snapshot);
  };
  supervisor_.save(describe, columns);
}

template <class Scalar>
void Machine<Scalar>::resume(const std::function<bool(const Snapshot&)>& load) {
  supervisor_.resume(request_.basis_is_real, [&](const Snapshot& snapshot, const auto& read) {
    const Snapshot::Search& search = snapshot.search;
    search_.load(space::narrowed<Scalar>(search.h), space::narrowed<Scalar>(search.g),
                 search.locked, search.vectors, read);
    const Snapshot::Factors& factors = snapshot.factors;
    cache_.inherit(factors.poles, {factors.entries, factors.flops, factors.megabytes},
                   factors.backward_error);
    safeguard_.inherit(factors.moves);
    bool keeps_lanes = false;
    space::lead(
        pencil_.comm(), [&] { keeps_lanes = load(snapshot); }, keeps_lanes);
    if (!snapshot.has_weights || !request_.uses_certifier) return;

    // Other weights would make it another start block.
    std::vector<double>& weights = certifier_.draw().weights;
    const std::vector<double> own = weights;
    read(weights.data());
    const auto fits = [](double saved, double now) {
      return std::isnormal(saved) ? saved > 0 : now == 0 && saved == 0;
    };
    if (pencil_.comm().any(!std::equal(weights.begin(), weights.end(), own.begin(), fits)))
      throw space::Malformed("it has impossible weights");
    if (!keeps_lanes) return;
    for (const certificate::Relation& relation : snapshot.lanes) {
      certifier_.add_lane(request_.sweep_size).load(relation, read);
    }
  });
}

template class Machine<double>;
template class Machine<Complex>;

}  // namespace rakes::control
