#include "cli/signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "cli/startup.hpp"

namespace rakes::cli {
namespace {

using Action = struct sigaction;

// Launchers and `timeout` may pass one signal on twice, which is no sign of impatience.
constexpr std::int64_t patience_milliseconds = 1000;

// Atomic, since a thread of MPI or of the BLAS may run the handler.
std::atomic<int> last_signal{0};
std::atomic<std::int64_t> first_interrupt{0};
static_assert(std::atomic<std::int64_t>::is_always_lock_free);

std::array<Action, stop_signals.size()> earlier_actions;

void note_signal(int number) {
  last_signal = number;
  if (number != SIGINT) return;
  timespec time{};
  ::clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (!first_interrupt.compare_exchange_strong(first, now) &&
      now - first >= patience_milliseconds) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

void catch_stop_signals() {
  Action action{};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (std::size_t k = 0; k < stop_signals.size(); ++k) {
    ::sigaction(stop_signals[k], &action, &earlier_actions[k]);
  }
  mask_stop_signals(SIG_UNBLOCK);
}

void release_stop_signals() {
  for (std::size_t k = 0; k < stop_signals.size(); ++k) {
    ::sigaction(stop_signals[k], &earlier_actions[k], nullptr);
  }
  if (const int number = last_signal.exchange(0); number != 0) std::raise(number);
}

bool stop_was_requested() { return last_signal != 0; }

}  // namespace rakes::cli
