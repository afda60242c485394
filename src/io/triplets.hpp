// Lines of `row column value`, or `row column real imaginary`, with titles or without. No MPI.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/matrix_reader.hpp"
#include "io/table_layout.hpp"

namespace rakes::io {

/// The reader hands out the indices as they are written.
std::unique_ptr<MatrixReader> open_triplets(LineReader lines, TableLayout layout,
                                            const Capacity& capacity);

struct NamedHeader {
  MatrixHeader* header;
  std::string name;
};

/// Takes the files of one pencil, once they have been read, and gives those that hold triplets
/// their order and their first index. Throws InputError where these are ambiguous. Returns
/// warnings where a file may not mean what it says.
std::vector<std::string> settle_triplets(const std::vector<NamedHeader>& files);

}  // namespace rakes::io
