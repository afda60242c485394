// Matrices as MatView prints them: in its default ASCII format, or as a script for MATLAB. No MPI.
#pragma once

#include <memory>
#include <string_view>

#include "io/matrix_reader.hpp"

namespace rakes::io {

/// Whether such a file may start with this line.
bool starts_petsc_text(std::string_view line);

std::unique_ptr<MatrixReader> open_petsc_text(LineReader lines, const Capacity& capacity);

}  // namespace rakes::io
