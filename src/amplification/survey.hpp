// The gains at many points: from a model where it is accurate, and from a new pole where it is not.
#pragma once

#include <vector>

#include "amplification/transfer.hpp"

namespace rakes::amplification {

struct SurveyRequest {
  std::vector<Complex> points;
  Index count = 1;
  double tolerance = 0;
  bool keeps_vectors = false;
  /// Collective. Takes the number of points that are done.
  std::function<void(std::size_t)> report;
};

/// Collective. The triplets at each point. Their values are infinite on an eigenvalue, and NaN
/// where the solves failed or the job was stopped before. A value that a stop has left
/// unchecked has an infinite error.
std::vector<Triplets> survey(const Transfer& transfer, const SurveyRequest& request,
                             search::Job& job);

}  // namespace rakes::amplification
