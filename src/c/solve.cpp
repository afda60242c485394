// rakes_eigs and rakes_stability. What C++ takes on trust, that the ranks ask the same question, is
// checked here: a C caller who ignores one error code would otherwise get a deadlock.
#include <fmt/format.h>

#include <rakes/rakes.hpp>

#include "c/guard.hpp"
#include "c/matrix.hpp"
#include "c/options.hpp"
#include "c/runtime.hpp"

namespace rakes::c {
namespace {

/// Collective.
void require_agreement(const space::Comm& comm, const std::string& own) {
  std::size_t length = own.size();
  comm.broadcast(&length, 1);
  std::string first = own;
  first.resize(length);
  comm.broadcast(first.data(), length);
  comm.together([&] {
    if (own == first) return;
    throw InputError(fmt::format("the ranks disagree: rank 0 has [{}], but rank {} has [{}]", first,
                                 comm.rank(), own));
  });
}

void require_same_rows(const space::Layout& a, const space::Layout& b) {
  int likeness = MPI_UNEQUAL;
  space::check_mpi(MPI_Comm_compare(a.comm().raw(), b.comm().raw(), &likeness));
  if (likeness != MPI_IDENT && likeness != MPI_CONGRUENT) {
    throw InputError("A and B were made on different communicators");
  }
  if (a.local_size() != b.local_size()) {
    throw InputError(fmt::format("on rank {}, A has {} rows but B has {}", a.comm().rank(),
                                 a.local_size(), b.local_size()));
  }
}

int solve(const rakes_matrix* a, const rakes_matrix* b, const rakes_options* given,
          rakes_result** result, bool is_stability) {
  if (result != nullptr) *result = nullptr;
  return guarded([&] {
    require_runtime();
    const space::Layout& layout = required(a, "a").layout;
    const space::Comm& comm = layout.comm();
    const rakes_options defaults;
    const rakes_options& settings = given == nullptr ? defaults : *given;
    require_agreement(comm, fmt::format("{}{}{}", is_stability ? "stability" : "eigs",
                                        b == nullptr ? "" : ", B", settings.description()));
    comm.together([&] {
      required(result, "result");
      if (b != nullptr) require_same_rows(layout, b->layout);
    });

    const Pencil pencil(a->matrix, b == nullptr ? Matrix() : b->matrix);
    const Options options = settings.on(layout);
    StabilityResult answer =
        is_stability ? stability(pencil, options) : StabilityResult{eigs(pencil, options)};
    std::unique_ptr<rakes_result> handle;
    comm.together([&] {
      handle = std::make_unique<rakes_result>(std::move(answer), is_stability, layout.local_size());
    });
    *result = handle.release();
  });
}

}  // namespace
}  // namespace rakes::c

int rakes_eigs(const rakes_matrix* a, const rakes_matrix* b, const rakes_options* options,
               rakes_result** result) {
  return rakes::c::solve(a, b, options, result, false);
}

int rakes_stability(const rakes_matrix* a, const rakes_matrix* b, const rakes_options* options,
                    rakes_result** result) {
  return rakes::c::solve(a, b, options, result, true);
}
