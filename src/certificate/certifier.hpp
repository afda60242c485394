// The block processes of one sweep: a lane for each pole group, with a basis of its own.
#pragma once

#include <list>

#include "certificate/block_process.hpp"
#include "shifted/factor_cache.hpp"

namespace rakes::certificate {

/// Members that are not const are collective.
class Certifier {
 public:
  Certifier(const space::ScaledPencil& pencil, std::function<Deflation()> deflation,
            shifted::FactorCache& cache, Draw draw)
      : pencil_(pencil), deflation_(std::move(deflation)), cache_(cache), draw_(std::move(draw)) {}

  /// Takes a pole, or none, for each lane; a new lane begins from V0. Takes steps in all of them at
  /// once while `goes_on`, and then measures their errors. Iterative solves stop at the relative
  /// residual `roughness`. If one fails, every lane is dropped.
  void expand(const std::vector<std::optional<Complex>>& poles, Index capacity, double roughness,
              const std::function<bool()>& goes_on);
  /// Ends the sweep. This must precede any change of the locked vectors.
  void drop() { lanes_.clear(); }

  const std::list<BlockProcess>& lanes() const { return lanes_; }
  BlockProcess& add_lane(Index capacity) {
    if (!mass_) mass_.emplace(pencil_, draw_.weights, width);
    return lanes_.emplace_back(pencil_, deflation_(), draw_, *mass_, capacity);
  }
  /// Its stream may change while there is no lane, and its weights before the first.
  Draw& draw() { return draw_; }

 private:
  const space::ScaledPencil& pencil_;
  std::function<Deflation()> deflation_;
  shifted::FactorCache& cache_;
  Draw draw_;
  std::optional<space::WeightedMass> mass_;
  std::list<BlockProcess> lanes_;
};

}  // namespace rakes::certificate
