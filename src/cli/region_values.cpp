#include "cli/region_values.hpp"

#include <rakes/rakes.hpp>

#include "space/clock.hpp"

namespace rakes::cli {
namespace {

// What the search may spend beyond the work of the pseudospectrum. A region may hold thousands.
constexpr std::int64_t spare_solves = 3000;
constexpr std::int64_t spare_factorizations = 30;

}  // namespace

std::optional<io::RegionValues> values_in_region(const Pencil& pencil, const Grid& grid,
                                                 Options options, PseudospectrumResult& result) {
  if (result.was_interrupted) return std::nullopt;
  options.region = grid.region;
  options.notify = nullptr;
  spend(result.seconds.total, options.time_limit);
  Counts spent;
  options.monitor = [&](const Progress& progress) { spent = progress.counts; };
  options.stop = [&, stop = options.stop] {
    return (stop && stop()) || spent.solves > result.counts.solves + spare_solves ||
           spent.factorizations > result.counts.factorizations + spare_factorizations;
  };
  io::RegionValues found;
  try {
    const Result search = eigs(pencil, options);
    for (const Eigenpair& pair : search.pairs) found.values.push_back(pair.value);
    found.is_certified = search.status == Status::converged && search.coverage.certified;
  } catch (const Error& error) {
    result.warnings.push_back(std::string("The search for eigenvalues failed: ") + error.what());
  }
  return found;
}

}  // namespace rakes::cli
