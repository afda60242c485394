#include "cli/memory_guard.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "cli/command.hpp"
#include "space/memory.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rakes::cli {
namespace {

// Open MPI's components, shared segments and the stacks of its threads.
constexpr std::size_t room_for_mpi = std::size_t{64} << 20;

// Written once, before any handler can run.
std::array<char, 128> text{"out of memory"};
volatile std::sig_atomic_t is_guarding = 0;

/// Safe in a signal handler.
[[noreturn]] void give_up() {
  std::array<char, sizeof text + 8> line{"rakes: "};
  char* end = ::stpcpy(line.data() + std::strlen(line.data()), text.data());
  *end++ = '\n';
  [[maybe_unused]] const auto written =
      ::write(STDERR_FILENO, line.data(), static_cast<std::size_t>(end - line.data()));
  ::_exit(static_cast<int>(ExitCode::failure));
}

/// A large request may fail while there is room for small ones, and then errno tells.
bool is_short_of_memory() { return errno == ENOMEM || !has_room_for(room_for_mpi); }

void on_crash(int number) {
  if (is_short_of_memory()) give_up();
  std::raise(number);
}

// Fortran's run-time library exits when an allocation fails, and STOP does so with code 0.
void on_early_exit() {
  if (is_guarding != 0 && is_short_of_memory()) give_up();
}

void catch_crashes() {
  // The stack itself may be what cannot grow.
  static std::array<char, std::size_t{1} << 16> spare_stack;
  stack_t stack{};
  stack.ss_sp = spare_stack.data();
  stack.ss_size = spare_stack.size();
  ::sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = on_crash;
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
  sigemptyset(&action.sa_mask);
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT}) ::sigaction(number, &action, nullptr);
}

}  // namespace

bool has_room_for(std::size_t bytes) {
  void* const trial =
      ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && ::munmap(trial, bytes) == 0;
}

MemoryGuard::MemoryGuard() {
  const auto limit = space::process_limit();
  if (!limit) return;
  fmt::format_to_n(text.data(), text.size() - 1, "out of memory: {} allows {:.0f} MB a process",
                   limit->is_on_data ? "ulimit -d" : "ulimit -v", limit->megabytes);
  if (!has_room_for(room_for_mpi)) give_up();
#ifdef __GLIBC__
  ::mallopt(M_ARENA_MAX, 1);  // each of MPI's threads would reserve 64 MB for a heap of its own
#endif
  catch_crashes();
  is_guarding = 1;
  std::atexit(on_early_exit);
}

MemoryGuard::~MemoryGuard() { is_guarding = 0; }

const char* out_of_memory_text() { return text.data(); }

}  // namespace rakes::cli
