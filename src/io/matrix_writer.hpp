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

struct Columns {
  struct Column {
    /// Zeros follow its entries, if it is null or has fewer than there are rows.
    ComplexVector vector;
    std::complex<double> label;  ///< for a .mat file
    std::string comment;         ///< of one line, for Matrix Market
  };

  std::int64_t rows = 0;
  /// The variables of a .mat file: the array, and the row of its labels.
  std::string name;
  std::string label_name;
  std::vector<Column> columns;
};

/// Collective. Writes a complex array, as .npy or .mat if the path ends so. The rows come in the
/// order of their global indices, which must run from 0, on whichever ranks they are.
void write_columns(const space::Comm& comm, const Columns& array, const std::string& path);

enum class Vectors { right, left };

/// Collective. Likewise, with a column for each pair that has such a vector.
void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path,
                        Vectors which = Vectors::right);

}  // namespace rakes::io
