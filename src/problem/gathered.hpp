// A whole pencil on rank 0, for work on its graph and for the dense kernel.
#pragma once

#include <cstdint>
#include <vector>

#include "space/gather.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::problem {

/// The equilibrated entries, in compressed rows numbered rank after rank. Empty on other ranks.
struct Gathered : space::GatheredPattern {
  space::Values a;
  space::Values b;

  std::size_t rows() const { return offsets.size() - 1; }

  /// Calls visit(column, entry) for every entry of a row.
  template <class Visit>
  void for_row(std::size_t i, Visit&& visit) const {
    for (std::size_t k = offsets[i]; k < offsets[i + 1]; ++k) visit(std::size_t{columns[k]}, k);
  }
};

/// Collective. Whether rank 0 can spare the memory.
bool can_gather(const space::ScaledPencil& pencil);

/// Collective.
Gathered gather(const space::ScaledPencil& pencil);

}  // namespace rakes::problem
