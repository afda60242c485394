// Reads matrix files onto all ranks. docs/files.md lists what is accepted and what is refused.
#pragma once

#include <optional>
#include <rakes/pencil.hpp>
#include <string>

#include "space/comm.hpp"

namespace rakes::io {

/// Collective. Reads a square matrix; no rank holds more than its share of the entries.
/// A bad file throws the same InputError on every rank, naming the cause, the file and the line.
Matrix read_matrix(const space::Comm& comm, const std::string& path);

/// Collective. Reads A, and B if there is one. Also refuses files of different sizes.
Pencil read_pencil(const space::Comm& comm, const std::string& a_path,
                   const std::optional<std::string>& b_path);

}  // namespace rakes::io
