// What passes between the controller on rank 0 and the loop on all ranks.
#pragma once

#include "claim/claim.hpp"
#include "control/picture.hpp"
#include "poles/cost_model.hpp"

namespace rakes::control {

/// The state of the bases and the factorisations, as rank 0 sees it.
struct Observation {
  /// Those of the search, the locked ones first.
  std::vector<RitzValue> values;
  /// Its H and G, with one row of zeros more.
  certificate::Relation pair;
  Index locked = 0;
  Index vectors = 0;
  bool is_invariant = false;

  struct Lane {
    const certificate::Relation* relation;
    bool is_invariant;
  };
  std::vector<Lane> lanes;

  struct Factor {
    Complex pole;
    std::size_t group;
  };
  std::vector<Factor> factors;
  /// The pole groups, in the order in which new poles go to them.
  std::vector<std::size_t> groups;
  /// Without the width and the columns.
  poles::CostModel costs;
  std::function<double(Complex)> effort;
  /// Why the run must end, if it must.
  claim::Cause halt = claim::Cause::none;
};

struct Action {
  enum class Kind {
    start,   ///< a pass of the search, and then expand it
    expand,  ///< the search, after a restart if that is asked for
    lock,
    sweep,  ///< steps of the certifier
    finish,
  };
  Kind kind = Kind::finish;
  /// For the search, those to use in turn. For the certifier, one for each lane that is to work.
  std::vector<std::optional<Complex>> poles;
  /// Whether the caller's rule gives the pole instead.
  bool asks_for_pole = false;
  Index steps = 0;
  /// The steps end when the basis has no room for another.
  Index capacity = 0;
  /// The search filters its basis first, or the certifier drops its own.
  bool restarts = false;
  /// Of the random vectors. None for the caller's.
  std::optional<std::uint64_t> stream;
  double roughness = 0;
  /// The state before this action is the one to go on from.
  bool is_last = false;
  /// Of a pass that ends: whether it has no work left, and whether its space is invariant.
  bool is_complete = false;
  bool is_invariant = false;

  /// Rank 0 alone needs these.
  std::vector<krylov::Fate> fates;
  std::vector<krylov::Locking> locking;

  template <class Archive>
  void persist(Archive& archive) {
    archive(kind, poles, asks_for_pole, steps, capacity, restarts, stream, roughness, is_last,
            is_complete, is_invariant);
  }
};

/// What an action did.
struct Effect {
  Index steps = 0;
  Index columns = 0;
  /// The poles that it used, which the safeguard may have moved.
  std::vector<Complex> poles;
  /// How many of them it was the first to use.
  Index new_poles = 0;
  Index factorizations = 0;
  /// After a lock, for each value.
  std::vector<bool> is_locked;
};

/// For monitors, on every rank.
struct Status {
  Picture picture;
  Index open_cells = 0;
  int pass = 0;
  /// Of this call.
  Index restarts = 0;
  double cost = 0;
  Index vectors = 0;

  template <class Archive>
  void persist(Archive& archive) {
    archive(picture, open_cells, pass, restarts, cost, vectors);
  }
};

/// How a run ended.
struct Ending {
  /// Indices of locked values: the wanted ones, and others that may matter to the claim.
  std::vector<std::size_t> wanted;
  std::vector<std::size_t> beside;
  /// The values that have converged and are in neither list.
  std::vector<RitzValue> others;
  region::Zone zone;
  /// If more values qualify than are listed, the number that the run settled for.
  std::optional<Index> settled_for;
  bool has_converged = false;
  bool is_certified = false;
  claim::Cause cause = claim::Cause::none;
  std::optional<Complex> gap;
  bool was_radius_narrowed = false;
  /// The shares of the miss probability that are spent.
  int draws = 0;

  template <class Archive>
  void persist(Archive& archive) {
    archive(wanted, beside, others, zone, settled_for, has_converged, is_certified, cause, gap,
            was_radius_narrowed, draws);
  }
};

}  // namespace rakes::control
