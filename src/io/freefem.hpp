// The two forms in which FreeFEM prints a sparse matrix: Morse and COO. No MPI.
#pragma once

#include <memory>
#include <string_view>

#include "io/matrix_reader.hpp"

namespace rakes::io {

bool is_freefem_title(std::string_view line);

std::unique_ptr<MatrixReader> open_freefem(LineReader lines, const Capacity& capacity);

}  // namespace rakes::io
