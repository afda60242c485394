// Every eigenvalue of one diagonal block of a gathered pencil, with its error and its vector.
// Nothing here is collective, and all numbers refer to the equilibrated entries.
#pragma once

#include <functional>
#include <optional>

#include "claim/claim.hpp"
#include "problem/block_form.hpp"
#include "space/small.hpp"

namespace rakes::search {

struct DiagonalBlock {
  const problem::Gathered& pencil;
  const problem::BlockForm& form;
  std::size_t number;

  space::Index size() const { return static_cast<space::Index>(form.size_of(number)); }

  /// Calls visit(row, column, entry) for each entry, with the block's own numbering.
  template <class Visit>
  void for_each(Visit&& visit) const {
    const std::size_t first = form.starts[number];
    for (std::size_t p = first; p < form.starts[number + 1]; ++p) {
      pencil.for_row(form.rows[p], [&](std::size_t j, std::size_t k) {
        if (form.places[j] < first) return;
        visit(static_cast<space::Index>(p - first),
              static_cast<space::Index>(form.places[j] - first), k);
      });
    }
  }
};

struct BlockSpectrum {
  std::vector<claim::Value> values;
  /// For each value.
  std::vector<bool> is_clustered;
  std::vector<space::SmallVector> vectors;
  /// Beyond this modulus, rounding may hide a finite eigenvalue among the infinite ones.
  double radius = claim::infinity;
};

/// Empty if the block is singular, or the kernel does not converge. The monitor may throw.
/// `circle` is as for problem::bands_of().
std::optional<BlockSpectrum> spectrum_of(const DiagonalBlock& block, double circle,
                                         const std::function<void()>& monitor);

/// Continues an eigenvector of a block through the later ones. Returns it in the pencil's
/// numbering.
space::SmallVector whole_vector(const DiagonalBlock& block, const claim::Value& value,
                                const space::SmallVector& own);

}  // namespace rakes::search
