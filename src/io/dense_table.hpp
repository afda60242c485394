// A table with a line for each row of the matrix. No MPI.
#pragma once

#include <memory>

#include "io/matrix_reader.hpp"
#include "io/table_layout.hpp"

namespace rakes::io {

std::unique_ptr<MatrixReader> open_dense_table(LineReader lines, TableLayout layout,
                                               const Capacity& capacity);

}  // namespace rakes::io
