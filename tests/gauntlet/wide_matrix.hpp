// Sparse matrices in long double, and equivalence transformations that can be undone.
#pragma once

#include <array>

#include "gauntlet/blocks.hpp"

namespace rakes::gauntlet {

/// Each row holds pairs of a column and a value, in the order of the columns.
using WideRow = std::vector<std::pair<Index, Wide>>;
using WideMatrix = std::vector<WideRow>;

void add_to(WideRow& row, Index column, Wide value);
/// The sum of the moduli.
Real norm_of(const WideRow& row);

/// Replaces the rows, or the columns, i and j by [m0 m1; m2 m3] times them.
struct Step {
  Index i;
  Index j;
  std::array<Wide, 4> m;
};

/// M -> Q M Z, for products Q and Z of steps.
class Equivalence {
 public:
  void add(const Step& on_rows, const Step& on_columns);
  /// The step on the rows, and its inverse on the columns.
  void add_similarity(const Step& step);

  WideMatrix apply(WideMatrix matrix) const;
  Equivalence inverse() const;

 private:
  std::vector<Step> rows_;
  std::vector<Step> columns_;
};

}  // namespace rakes::gauntlet
