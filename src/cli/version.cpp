#include "cli/version.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <mpi.h>

#include <array>

#include "space/comm.hpp"

namespace rakes::cli {
namespace {

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  space::check_mpi(MPI_Get_library_version(text.data(), &length));
  const std::string whole = text.data();
  return whole.substr(0, whole.find_first_of(",\n"));
}

/// Which BLAS is in use is known only at run time.
std::string blas_library() {
  void* const describe = ::dlsym(RTLD_DEFAULT, "openblas_get_config");
  void* const count = ::dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
  if (describe != nullptr && count != nullptr) {
    return fmt::format("{}; {} thread(s) a rank", reinterpret_cast<char* (*)()>(describe)(),
                       reinterpret_cast<int (*)()>(count)());
  }
  Dl_info library{};
  void* const product = ::dlsym(RTLD_DEFAULT, "dgemm_");
  return product != nullptr && ::dladdr(product, &library) != 0 ? library.dli_fname : "built in";
}

}  // namespace

std::string version_text() {
  return fmt::format(
      "rakes {}\n"
      "Trilinos  {}, with Tpetra, Amesos2, Belos and Ifpack2\n"
      "MUMPS     {}\n"
      "MPI       {}\n"
      "BLAS      {}\n",
      RAKES_VERSION, RAKES_TRILINOS_VERSION, RAKES_MUMPS_VERSION, mpi_library(), blas_library());
}

}  // namespace rakes::cli
