// Matrices that need not be square, from plain arrays. assembly.cpp defines these.
#pragma once

#include "space/assembly.hpp"

namespace rakes::space {

/// Collective. Like assemble(), for entries.size rows and so many columns. The domain map has
/// contiguous, even blocks too.
Matrix assemble(const Comm& comm, Triplets entries, std::int64_t columns);

/// Collective. The range and the domain map have contiguous blocks, of these sizes on this rank.
/// Each rank gives the entries of its own rows; entries.size is not used.
Matrix assemble_rows(const Comm& comm, const Triplets& entries, std::size_t own_rows,
                     std::size_t own_columns);

}  // namespace rakes::space
