// The pencil without the boundary rows that are dropped.
#pragma once

#include <memory>
#include <optional>

#include "problem/boundary_rows.hpp"
#include "problem/reduction.hpp"
#include "search/job.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::search {

struct Constrained {
  /// Collective. Takes a checked pencil.
  Constrained(const Pencil& original, BoundaryRows choice,
              space::Time time = space::Time::continuous);
  /// Collective. Notes what was dropped.
  void tell(Job& job) const;

  problem::Boundary boundary;
  std::optional<problem::Reduction> reduction;
  std::shared_ptr<space::ScaledPencil> pencil;
};

}  // namespace rakes::search
