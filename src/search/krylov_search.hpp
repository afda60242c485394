// One run of the iteration, on one band of a part.
#pragma once

#include <optional>
#include <rakes/error.hpp>

#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

struct BandSearch {
  Findings findings;
  /// The dense kernel took over, so the findings cover every band of the part.
  bool is_whole = false;
  /// The radius is smaller than usual, or than it has been, although something grew out there.
  bool was_narrowed = false;
};

/// Collective. Throws InputError for options that do not fit the pencil or each other.
void check_options(const Job& job, Part& part, std::size_t band);

struct Scope {
  /// Without one, the iteration chooses.
  std::optional<double> radius;
  /// Values with a higher key are not needed.
  double enough_at = claim::infinity;
  /// A further attempt gets what the others have left of the budget and the miss probability.
  bool is_retry = false;
  /// Products alone have not settled the verdict on a map.
  bool needs_solves = false;
};

/// Collective.
BandSearch search_band(Job& job, Part& part, std::size_t band, const Scope& scope);

/// Collective. The pairs that the checkpoint of the options holds. Throws InputError if it is not
/// for this pencil and question.
std::vector<Eigenpair> pairs_in_checkpoint(const Pencil& pencil, Options options,
                                           bool is_stability);

/// Thrown, on every rank, if the checkpoint does not fit the search.
class ForeignCheckpoint : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace rakes::search
