// The binary files that hold arrays of any shape: MATLAB's, NumPy's and SciPy's. No MPI.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/array_taker.hpp"
#include "io/byte_source.hpp"
#include "io/matrix_reader.hpp"

namespace rakes::io {

struct ArrayFile {
  std::unique_ptr<Lookahead> bytes;
  std::optional<std::int64_t> length;     ///< if it is known
  std::optional<std::string> plain_path;  ///< of a regular file with these very bytes
  std::string variable;                   ///< empty if the user has named none
};

/// Which of these formats the input has, if any. Every zip archive counts as npz.
std::optional<MatrixHeader::Format> array_format(Lookahead& input);

/// Gives the taker the array that is meant. Throws InputError with the cause alone.
void read_array(ArrayFile file, ArrayTaker& taker);

/// Runs the work, and puts the file's name before the cause of an InputError.
void blame_file(const std::string& name, const std::function<void()>& work);

}  // namespace rakes::io
