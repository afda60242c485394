// Vectors between two layouts with the same global indices. All of it is collective.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "space/block.hpp"

namespace rakes::space {

/// The layout that a vector is on.
Layout layout_of(const ComplexVector& vector);

/// The vector on this layout. Empty if its global indices are others.
std::optional<ComplexVector> relocated(const ComplexVector& vector, const Layout& layout);

/// A vector from its entries, with the rows numbered from 0, rank after rank.
ComplexVector vector_from(const Comm& comm, const std::vector<std::complex<double>>& entries);

}  // namespace rakes::space
