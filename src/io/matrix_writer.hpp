// Writes matrices and vectors whose numbers read back exactly. No rank holds more than its share of
// a matrix or a vector. A failure throws Error on every rank.
#pragma once

#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <string>
#include <string_view>

#include "space/comm.hpp"

namespace rakes::io {

/// Collective. Writes the coordinate format, with a comment of one line.
void write_matrix(const space::Comm& comm, const Matrix& matrix, const std::string& path,
                  std::string_view comment);

enum class Vectors { right, left };

/// Collective. Writes a complex array with a column for each pair that has such a vector. The rows
/// come in the order of their global indices, which must run from 0, on whichever ranks they are.
/// A name that ends in .npy or .mat gets that format, and any other Matrix Market.
void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path,
                        Vectors which = Vectors::right);

}  // namespace rakes::io
