// The archives of scipy.sparse.save_npz and numpy.savez. No MPI.
#pragma once

#include <string>

#include "io/array_taker.hpp"
#include "io/zip_archive.hpp"

namespace rakes::io {

/// Reads the sparse matrix, or one of the dense arrays. `variable` may be empty. Throws InputError
/// with the cause alone.
void read_npz(const ZipArchive& archive, const std::string& variable, ArrayTaker& taker);

}  // namespace rakes::io
