// Resumes from the input, up to the first look at the Ritz values. The checksums are made right
// first, or no change would get past them.
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "../checkpoint/small_run.hpp"

namespace {

struct Bench {
  std::string name = "fuzz_checkpoint";
  std::array<char*, 2> words{name.data(), nullptr};
  int argc = 1;
  char** argv = words.data();
  rakes::space::Runtime runtime{argc, argv};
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
