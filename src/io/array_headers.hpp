// What stands around the numbers of a complex array in NumPy's and MATLAB's files. The numbers are
// doubles in this machine's byte order, column by column. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

namespace rakes::io {

/// Each value follows as its real and its imaginary part.
std::string npy_header(std::int64_t rows, std::int64_t columns);

/// A MAT-file of level 5: `start`, the real parts, `middle`, and the imaginary parts.
struct MatlabFrame {
  std::string start;
  std::string middle;
};

/// For an array with a column for each label. These come first, as the row `label_name`. Throws
/// Error if the array is too large for the format.
MatlabFrame matlab_frame(const std::string& name, std::int64_t rows, const std::string& label_name,
                         const std::vector<std::complex<double>>& labels);

inline constexpr const char* eigenvalue_variable = "lambda";

}  // namespace rakes::io
