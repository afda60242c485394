// Looks into a MAT-file of version 7.3 for what matio tells only once it has read it. No MPI.
#pragma once

#include <cstdint>
#include <string>

namespace rakes::io {

/// The number of items in a dataset of an HDF5 file, or 0 if there is no such dataset.
std::int64_t hdf5_length(const std::string& path, const std::string& dataset);

}  // namespace rakes::io
