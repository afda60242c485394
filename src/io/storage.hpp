// Symmetric storage that a file does not declare: one triangle, which PETSc's SBAIJ format widens
// to whole blocks along the diagonal.
#pragma once

#include <optional>
#include <string>

#include "io/matrix_reader.hpp"
#include "space/assembly.hpp"

namespace rakes::io {

/// What the user says of one file.
struct Storage {
  std::optional<MatrixHeader::Symmetry> symmetry = std::nullopt;
  std::string option = "--storage";  ///< with which to say it, for messages
};

/// Throws InputError for a word that symmetry_name() does not give.
MatrixHeader::Symmetry parse_symmetry(const std::string& word);
const char* symmetry_name(MatrixHeader::Symmetry symmetry);

/// Collective. Under a symmetry of the user's, adds the mirror images that the file leaves out, and
/// notes that in the header. No stored entry changes. Throws InputError if the header or the
/// entries contradict the user. If the user says nothing, returns a warning for a likely triangle.
std::optional<std::string> settle_storage(const space::Comm& comm, const Storage& storage,
                                          const std::string& path, MatrixHeader& header,
                                          space::Triplets& entries);

}  // namespace rakes::io
