// The program proper, which launcher.cpp becomes: starts MPI, runs one command, and turns
// exceptions into messages and exit codes.
#include <iostream>
#include <new>
#include <rakes/error.hpp>
#include <string_view>

#include "cli/command_line.hpp"
#include "cli/memory_guard.hpp"
#include "cli/output.hpp"
#include "cli/process.hpp"
#include "cli/signals.hpp"
#include "cli/startup.hpp"
#include "space/runtime.hpp"

namespace rakes::cli {
namespace {

ExitCode dispatch(const space::Comm& comm, int argc, const char* const* argv) {
  const std::vector<Command> commands = all_commands();
  const Invocation invocation = parse_command_line(commands, argc, argv);
  if (invocation.command == nullptr || !invocation.command->can_stop_early) release_stop_signals();
  if (invocation.command == nullptr) {
    print(comm, invocation.text);
    return ExitCode::answered;
  }
  if (invocation.command->uses_blas) claim_blas_buffers(comm);
  return invocation.command->run(comm, invocation.arguments);
}

void complain(const char* cause) { std::cerr << "rakes: " << cause << '\n'; }

/// For a failure that the other ranks do not know of, and would wait on for ever.
ExitCode fail_alone(const space::Comm& comm, const char* cause) {
  complain(cause);
  if (comm.size() > 1) {
    static_cast<void>(MPI_Abort(comm.raw(), static_cast<int>(ExitCode::failure)));
  }
  return ExitCode::failure;
}

ExitCode run(const space::Comm& comm, int argc, const char* const* argv) {
  try {
    return dispatch(comm, argc, argv);
  } catch (const Error& error) {
    if (comm.rank() == 0) complain(error.what());
    const bool is_input_error = dynamic_cast<const InputError*>(&error) != nullptr;
    return is_input_error ? ExitCode::bad_input : ExitCode::failure;
  } catch (const std::bad_alloc&) {
    return fail_alone(comm, out_of_memory_text());
  } catch (const std::exception& error) {
    return fail_alone(comm, error.what());
  }
}

}  // namespace
}  // namespace rakes::cli

int main(int argc, char** argv) {
  if (argc == 2 && std::string_view(argv[1]) == rakes::cli::only_load) return 0;
  rakes::cli::catch_stop_signals();
  rakes::cli::make_write_failures_visible();
  rakes::cli::buffer_errors_by_line();
  const rakes::cli::MemoryGuard memory_guard;
  const rakes::space::Runtime runtime;

  const rakes::space::Comm world(MPI_COMM_WORLD);
  rakes::cli::limit_blas_threads(world);
  const auto code = rakes::cli::run(world, argc, argv);
  // mpirun kills the job when one rank fails, so none may leave before rank 0 has spoken.
  static_cast<void>(MPI_Barrier(world.raw()));
  return static_cast<int>(code);
}
