// A sweep as JSON and back, in the format that docs/formats.md describes. Not collective.
#pragma once

#include <map>
#include <rakes/sweep.hpp>
#include <string>
#include <vector>

#include "io/result_json.hpp"

namespace rakes::io {

struct PointSource {
  Inputs inputs;
  /// See ListedPencil::stamp.
  std::string stamp;
  /// Of the readers.
  std::vector<std::string> warnings;
};

/// What a sweep was made from.
struct SweepSources {
  std::string list;
  /// The options on which the answer depends, as they were typed.
  std::map<std::string, std::string> options;
  /// One for each point, and perhaps more.
  std::vector<PointSource> points;
};

std::string sweep_json(const SweepResult& sweep, const SweepSources& sources);

struct SavedSweep {
  SweepSources sources;
  /// Without vectors.
  std::vector<SweepPoint> points;
};

/// Reads what sweep_json() wrote. Throws InputError, with the name, for any other text.
SavedSweep parse_sweep_json(const std::string& text, const std::string& name);

}  // namespace rakes::io
