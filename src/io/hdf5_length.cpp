#include "io/hdf5_length.hpp"

#include <hdf5.h>

#include <algorithm>

namespace rakes::io {

std::int64_t hdf5_length(const std::string& path, const std::string& dataset) {
  hssize_t length = 0;
  // Nothing is printed in here, and a call with the handle of a failed one just fails too.
  H5E_BEGIN_TRY {
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t items = H5Dopen2(file, dataset.c_str(), H5P_DEFAULT);
    const hid_t space = H5Dget_space(items);
    length = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    H5Dclose(items);
    H5Fclose(file);
  }
  H5E_END_TRY
  return std::max<std::int64_t>(length, 0);
}

}  // namespace rakes::io
