// Gains, growth and pseudospectra as JSON, in the format of docs/formats.md. Not collective.
#pragma once

#include <complex>
#include <map>
#include <optional>
#include <rakes/amplification.hpp>
#include <string>
#include <vector>

#include "io/result_json.hpp"

namespace rakes::io {

/// What was asked, beside what the result tells.
struct AmplificationInputs {
  Inputs pencil;
  /// The files of the maps and weights that were given, by their keys.
  std::map<std::string, std::string> files;
  double tolerance = 0;
};

/// The eigenvalues that were found within a grid.
struct RegionValues {
  std::vector<std::complex<double>> values;
  /// Whether there is no other.
  bool is_certified = false;
};

std::string amplification_json(const ResolventResult& result, const AmplificationInputs& inputs);
std::string amplification_json(const GrowthResult& result, const AmplificationInputs& inputs);
std::string amplification_json(const PseudospectrumResult& result,
                               const AmplificationInputs& inputs,
                               const std::optional<RegionValues>& eigenvalues);

}  // namespace rakes::io
