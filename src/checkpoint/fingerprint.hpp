// Ties a checkpoint to its pencil, and to the scaling that its basis refers to.
//
// The fingerprint is a random vector and its products with A and B. Unlike a hash of the entries it
// serves a matrix-free pencil too, and survives the rounding of an assembly on other ranks.
#pragma once

#include <vector>

#include "checkpoint/checkpoint_file.hpp"
#include "space/archive.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::checkpoint {

/// The columns that open a checkpoint: the fingerprint, then the column scaling.
class Fingerprint {
 public:
  /// Collective.
  explicit Fingerprint(const space::ScaledPencil& pencil);

  void save(space::Archive& archive, std::vector<const double*>& columns) const;

  /// Collective. Gives the pencil the scaling of the checkpoint. Throws InputError if that is from
  /// another pencil.
  static void restore(space::ScaledPencil& pencil, space::Archive& archive,
                      CheckpointReader& reader);

 private:
  const space::ScaledPencil& pencil_;
  std::vector<space::Block> blocks_;
};

}  // namespace rakes::checkpoint
