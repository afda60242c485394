// Writes Matrix Market files with 17 digits, which read back exactly. Rank 0 alone touches the
// file, and takes the other ranks' text piece by piece. A failure throws Error on every rank.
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

/// Collective. Writes a complex array with one column per pair. The rows come rank by rank, which
/// is their global order for matrices from read_matrix() and space::assemble().
void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path);

}  // namespace rakes::io
