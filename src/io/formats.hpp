// Recognises the format of a matrix file by its content. No MPI.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/byte_source.hpp"
#include "io/matrix_reader.hpp"

namespace rakes::io {

struct OpenedMatrix {
  std::unique_ptr<MatrixReader> reader;
  bool is_gzipped = false;
  /// Where the entries begin, if ranges of the file's bytes can be parsed apart.
  std::optional<std::int64_t> data_offset = std::nullopt;
  std::int64_t file_bytes = 0;  ///< zero for a pipe

  MatrixHeader header() const;
};

/// Reads the header. The capacity's `file_bytes` is taken from the source. `variable` picks
/// one of several arrays, sheets or columns.
OpenedMatrix open_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                         Capacity capacity, const std::string& variable = "");
/// The same from a path as the user gives it, which may be FILE:NAME.
OpenedMatrix open_matrix_file(const std::string& path, const Capacity& capacity);

struct ParsedMatrix {
  MatrixHeader header;
  Entries entries;                    ///< counted from 0, and with their mirror images
  std::vector<std::string> warnings;  ///< where the file may not mean what it says
};

/// The whole matrix, in one process.
ParsedMatrix parse_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                          const Capacity& capacity = {});
/// The same from a path as the user gives it.
ParsedMatrix parse_matrix_file(const std::string& path, const Capacity& capacity = {});

}  // namespace rakes::io
