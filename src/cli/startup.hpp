// What the launcher and the program proper agree on. The launcher links only the C library.
#pragma once

#include <array>
#include <csignal>
#include <cstdlib>
#include <initializer_list>

namespace rakes::cli {

inline constexpr std::array stop_signals{SIGINT, SIGTERM, SIGUSR1};

/// `how` is SIG_BLOCK or SIG_UNBLOCK. A blocked signal waits, even across exec.
inline void mask_stop_signals(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : stop_signals) sigaddset(&signals, number);
  ::pthread_sigmask(how, &signals, nullptr);
}

/// With this argument the program ends as soon as it is loaded.
inline constexpr const char* only_load = "--only-load";

/// Where the launcher keeps the user's wish, since it overwrites OpenBLAS' own variable.
inline constexpr const char* saved_blas_threads = "RAKES_BLAS_THREADS";

/// The text of the first variable that asks for BLAS threads.
inline const char* blas_threads_asked_for() {
  for (const char* name :
       {saved_blas_threads, "OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* value = std::getenv(name);
    if (value != nullptr && std::atoi(value) > 0) return value;
  }
  return "1";
}

}  // namespace rakes::cli
