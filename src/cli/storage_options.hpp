// The options with which a user says that a matrix file holds one triangle.
#pragma once

#include <string>

#include "cli/command.hpp"
#include "io/matrix_file.hpp"

namespace rakes::cli {

/// The option for the argument `matrix`: "A", "B", a flag, or "MATRIX" if there is one file.
Parameter storage_parameter(const std::string& matrix);

/// These throw InputError for a bad value, and for an option whose file is not given.
io::Storage storage_of(const Arguments& arguments, const std::string& matrix);
io::PencilStorage pencil_storage(const Arguments& arguments);

}  // namespace rakes::cli
