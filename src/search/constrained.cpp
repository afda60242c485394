#include "search/constrained.hpp"

#include <fmt/format.h>

namespace rakes::search {

Constrained::Constrained(const Pencil& original, BoundaryRows choice, space::Time time) {
  if (space::is_matrix_free(original)) {
    pencil = std::make_shared<space::ScaledPencil>(original, time);
    return;
  }
  space::MergedPencil entries = space::merge(original);
  boundary = problem::find_boundary(entries, choice, time);
  if (boundary.dropped() == 0) {
    pencil =
        std::make_shared<space::ScaledPencil>(original, std::move(entries), std::nullopt, time);
    return;
  }
  reduction.emplace(entries.layout, boundary.is_kept);
  pencil = std::make_shared<space::ScaledPencil>(reduction->apply(entries), time);
}

void Constrained::tell(Job& job) const {
  const BoundaryRowCounts& counts = job.tally.boundary_rows = boundary.counts;
  if (counts.penalty.dropped > 0) {
    job.note(
        fmt::format("{} row(s) with a penalty of {:.0e} on the diagonal are taken as "
                    "constraints: their unknowns are zero.",
                    counts.penalty.dropped, boundary.penalty));
  }
  if (counts.lone.dropped > 0) {
    job.note(fmt::format("{} lone boundary row(s) are left out: their unknowns are zero.",
                         counts.lone.dropped));
  }
}

}  // namespace rakes::search
