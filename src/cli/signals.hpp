// SIGINT, SIGTERM and SIGUSR1 as a request to stop and keep what has converged.
#pragma once

namespace rakes::cli {

/// From now on these signals only set a flag, as do those that the launcher has held back. Another
/// SIGINT, a second or more after the first, ends the process.
void catch_stop_signals();

/// For work that cannot stop early: the signals act as they did before, and so does one that has
/// arrived meanwhile.
void release_stop_signals();

bool stop_was_requested();

}  // namespace rakes::cli
