// Resumes from the input, up to the first look at the Ritz values. The checksums are made right
// first, or no change would get past them.
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "../checkpoint/small_run.hpp"
#include "space/runtime.hpp"

namespace {

struct Bench {
  rakes::space::Runtime runtime;
  rakes::Pencil pencil = rakes::test::small_pencil(rakes::space::Comm(MPI_COMM_SELF));
  std::string path =
      std::filesystem::temp_directory_path() / ("rakes-fuzz-" + std::to_string(::getpid()));
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Bench* const bench = new Bench;  // never destroyed: libFuzzer exits from within
  std::ofstream(bench->path, std::ios::binary)
      << rakes::test::with_right_checksums({data, data + size});

  rakes::Options options = rakes::test::small_question(bench->path);
  options.monitor = [](const rakes::Progress&) { throw rakes::Error("loaded"); };
  try {
    rakes::eigs(bench->pencil, options);
  } catch (const rakes::Error&) {
    std::filesystem::remove(bench->path);
    return 0;
  }
  std::abort();
}
