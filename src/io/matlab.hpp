// MATLAB's MAT-files of versions 5 to 7.3, through matio. No MPI.
#pragma once

#include "io/array_file.hpp"

namespace rakes::io {

bool is_matlab_file(Lookahead& input);

/// The variable may be a field, as in `Problem.A`. Throws InputError with the cause alone.
void read_matlab(ArrayFile& file, ArrayTaker& taker);

}  // namespace rakes::io
