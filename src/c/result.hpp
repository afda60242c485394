// The handle of a result: plain data, which outlives the matrices, MPI and Kokkos.
#pragma once

#include <rakes.h>

#include <complex>
#include <memory>
#include <optional>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes::c {

/// This rank's entries of a vector.
using LocalVector = std::vector<std::complex<double>>;

struct Mode {
  rakes_pair pair;
  LocalVector right;
  std::optional<LocalVector> left;
};

rakes_counts plain(const Counts& counts);

}  // namespace rakes::c

struct rakes_result {
  /// Frees each of the solver's vectors as it copies it.
  rakes_result(rakes::StabilityResult&& result, bool has_verdict, std::int64_t rows);

  rakes_summary summary{};
  /// Shared with the options that take them as a warm start.
  std::shared_ptr<const std::vector<rakes::c::Mode>> modes;
  std::vector<std::complex<double>> poles;
  std::string statement;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::string checkpoint_failure;
};
