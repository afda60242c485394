// The modes that one step of the propagator would overlook, by a certified search for eigenvalues.
#pragma once

#include <vector>

#include "amplification/system.hpp"

namespace rakes::amplification {

/// One search serves the times up to twice that for which it was made.
class FastModes {
 public:
  /// Takes all the times that will be asked about.
  FastModes(System& system, std::vector<double> times, search::Job& job);

  /// Collective. The largest modulus among the eigenvalues that are too fast for one step, and have
  /// not decayed to this amplitude. Zero without any, and infinite if the certificate cannot tell.
  double fastest(double time, double amplitude);

 private:
  /// The points with Re z >= left and |Im z| >= slowest.
  struct Corner {
    double left = infinity;
    double slowest = infinity;
  };
  /// False, and without effect, unless it finds all the eigenvalues there.
  bool search(const Corner& corner);

  System& system_;
  std::vector<double> times_;
  search::Job& job_;
  /// The estimate of the spectrum's size.
  double size_;
  Corner searched_;
  std::vector<Complex> values_;
};

}  // namespace rakes::amplification
