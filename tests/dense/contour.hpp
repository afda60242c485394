#pragma once

// Pairs from the data folder, and the experiment of section 3.2 of "A rational QZ method".

#include <string>
#include <vector>

#include "pairs.hpp"

namespace rakes::dense::testing {

// A Matrix Market file, plain or gzipped.
Matrix<Complex> read_dense(const std::string& path);

struct ContourCase {
  const char* name;
  Ellipse ellipse;
  Index nodes;
};

// The paper's problems and contours.
inline constexpr ContourCase mhd416{"mhd416", {-1.3, 1.5, 3.0}, 120};
inline constexpr ContourCase mhd1280{"mhd1280", {-25.0, 27.0, 6.0}, 400};

struct ContourResult {
  std::vector<Deflation> deflations;
  // Whether each eigenvalue lies inside the ellipse, in the order of the diagonal blocks.
  std::vector<bool> inside;

  // The largest block that no split crossed before the first pole was introduced.
  Range swept() const;
  // Its eigenvalues that are inside and before `row`, or outside and not before it.
  Index misplaced(Index row) const;
  // The deflation that misplaces the fewest.
  Deflation best() const;
};

ContourResult split_by_contour(const std::string& data_folder, const ContourCase& problem);

}  // namespace rakes::dense::testing
