// Reads matrix files onto all ranks. docs/matrices.md lists what is accepted and what is refused.
#pragma once

#include <functional>
#include <optional>
#include <rakes/pencil.hpp>
#include <string>
#include <vector>

#include "io/matrix_reader.hpp"
#include "io/storage.hpp"
#include "space/comm.hpp"

namespace rakes::io {

struct ReadHooks {
  /// Called on every rank, for a file that may not mean what it says.
  std::function<void(const std::string& warning)> warn = nullptr;
  /// Called on rank 0 as soon as the order is known, or a bound on it. May throw InputError.
  std::function<void(std::int64_t order)> check_order = nullptr;
};

struct PencilStorage {
  Storage a = {std::nullopt, "--a-storage"};
  Storage b = {std::nullopt, "--b-storage"};
};

struct DescribedMatrix {
  Matrix matrix;
  MatrixHeader header;
};

/// Collective. Reads a square matrix; no rank holds more than its share of the entries.
/// A bad file throws the same InputError on every rank, naming the cause, the file and the line.
DescribedMatrix read_described_matrix(const space::Comm& comm, const std::string& path,
                                      const ReadHooks& hooks = {}, const Storage& storage = {});

/// Collective. Likewise for a matrix that may be rectangular, in the formats that docs/matrices.md
/// names for maps.
DescribedMatrix read_map(const space::Comm& comm, const std::string& path,
                         const ReadHooks& hooks = {});

inline Matrix read_matrix(const space::Comm& comm, const std::string& path) {
  return read_described_matrix(comm, path).matrix;
}

/// Collective. Reads A, and B if there is one. Also refuses files of different sizes.
Pencil read_pencil(const space::Comm& comm, const std::string& a_path,
                   const std::optional<std::string>& b_path, const ReadHooks& hooks = {},
                   const PencilStorage& storage = {});

/// Collective. The same for the coefficients of a polynomial. All but the first have B's storage.
std::vector<Matrix> read_coefficients(const space::Comm& comm,
                                      const std::vector<std::string>& paths, const ReadHooks& hooks,
                                      const PencilStorage& storage);

}  // namespace rakes::io
