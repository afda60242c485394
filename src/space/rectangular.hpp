// Matrices that need not be square: making them from plain arrays (assembly.cpp), and products with
// them (operators.cpp).
#pragma once

#include "space/assembly.hpp"
#include "space/operators.hpp"

namespace rakes::space {

/// Collective. Like assemble(), for entries.size rows and so many columns. The domain map has
/// contiguous, even blocks too.
Matrix assemble(const Comm& comm, Triplets entries, std::int64_t columns);

/// Collective. The range and the domain map have contiguous blocks, of these sizes on this rank.
/// Each rank gives the entries of its own rows; entries.size is not used.
Matrix assemble_rows(const Comm& comm, const Triplets& entries, std::size_t own_rows,
                     std::size_t own_columns);

/// Collective. Like multiply(), for a product that lies on `range`.
Block multiply_onto(const Layout& range, const Matrix& matrix, const Block& x, Form form,
                    Index count);

}  // namespace rakes::space
