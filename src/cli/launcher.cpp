// The command `rakes`: does what must come before the libraries are loaded, and then becomes the
// program proper. Loading them runs none of our code, takes long on a cold or shared disk, and may
// fail under a limit on memory.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstring>

#include "cli/startup.hpp"

namespace rakes::cli {
namespace {

/// Whether the program gets as far as main().
bool can_load(const char* program) {
  const pid_t child = ::fork();
  if (child == 0) {
    // Loading takes a fraction of this, but UCX's initialiser tries for ever to map its memory.
    constexpr rlimit seconds{3, 3};
    ::setrlimit(RLIMIT_CPU, &seconds);
    ::execl(program, program, only_load, nullptr);
    ::_exit(EXIT_FAILURE);
  }
  int status = 0;
  return child < 0 || ::waitpid(child, &status, 0) != child || status == 0;
}

/// The dynamic loader and the libraries' initialisers do not name memory when they lack it.
template <class Resource>
void check_room(const char* program, Resource resource, const char* command) {
  constexpr rlim_t megabyte = 1'000'000;
  constexpr rlim_t ample = 1000 * megabyte;
  rlimit limit{};
  if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur >= ample || can_load(program)) return;
  std::fprintf(stderr, "rakes: out of memory: %s allows %d MB, too little to load the libraries\n",
               command, static_cast<int>(limit.rlim_cur / megabyte));
  std::exit(EXIT_FAILURE);
}

/// Returns only if there is no such program.
void become(const char* program, char** argv) {
  if (::access(program, F_OK) != 0) return;
  check_room(program, RLIMIT_AS, "ulimit -v");
  check_room(program, RLIMIT_DATA, "ulimit -d");
  ::execv(program, argv);
  std::fprintf(stderr, "rakes: cannot start %s: %s\n", program, std::strerror(errno));
  std::exit(EXIT_FAILURE);
}

/// The program lies at a fixed place from the launcher's own file, wherever the prefix has moved.
void become_program_beside(const char* launcher, char** argv) {
  std::array<char, PATH_MAX + sizeof RAKES_PROGRAM_FROM_HERE> path{};
  if (launcher == nullptr || ::realpath(launcher, path.data()) == nullptr) return;
  std::memcpy(std::strrchr(path.data(), '/') + 1, RAKES_PROGRAM_FROM_HERE,
              sizeof RAKES_PROGRAM_FROM_HERE);
  become(path.data(), argv);
}

}  // namespace
}  // namespace rakes::cli

int main(int /*argc*/, char** argv) {
  using namespace rakes::cli;
  mask_stop_signals(SIG_BLOCK);
  // As it is loaded, OpenBLAS would start a thread for each core. Each asks for its buffer until it
  // gets one, which under a limit may be never.
  ::setenv(saved_blas_threads, blas_threads_asked_for(), /*replace=*/1);
  ::setenv("OPENBLAS_NUM_THREADS", "1", /*replace=*/1);

  become_program_beside("/proc/self/exe", argv);
  become_program_beside(argv[0], argv);
#ifdef RAKES_PROGRAM_IN_BUILD
  become(RAKES_PROGRAM_IN_BUILD, argv);
#endif
  std::fprintf(
      stderr, "rakes: the program proper is missing; it belongs at %s from this command's folder\n",
      RAKES_PROGRAM_FROM_HERE);
  return EXIT_FAILURE;
}
