// bench_resolvent A B FIRST LAST COUNT [STRIDE]: the leading gain at COUNT frequencies, beside one
// factorisation by MUMPS and one Lanczos process for each. With STRIDE, the peer takes only every
// so many, and its time is scaled up.

#include <fmt/format.h>

#include <rakes/amplification.hpp>

#include "amplification/transfer.hpp"
#include "io/matrix_file.hpp"
#include "space/runtime.hpp"

namespace {

using namespace rakes::amplification;  // NOLINT(google-build-using-namespace)
using rakes::Clock;

/// Lanczos from one vector, until the residual shows that the gain has four digits.
double lanczos(const Transfer& transfer, Complex z) {
  System& system = transfer.system();
  const Norm& norm = transfer.input_norm();
  Block v = transfer.forcing(system.random(1, false));
  v.scale(1 / norm.of(v)(0));
  Block previous = copy_of(v);
  Small tridiagonal;
  double beta = 0;
  for (Index k = 0;; ++k) {
    const Block y = transfer.output(system.solve(z, transfer.load(v), Form::plain));
    const Block load = transfer.adjoint_load(transfer.output_norm().weigh(y));
    Block w = transfer.forcing(system.solve(z, load, Form::adjoint));
    tridiagonal.conservativeResizeLike(Small::Zero(k + 1, k + 1));
    tridiagonal(k, k) = inner(v, norm.weigh(w))(0, 0).real();
    if (k > 0) tridiagonal(k - 1, k) = beta;
    w.add(-tridiagonal(k, k), v);
    w.add(-beta, previous);
    beta = norm.of(w)(0);
    const auto [squares, vectors] = hermitian_eigen(tridiagonal);
    const double residual = beta * std::abs(vectors(k, 0));
    if (k > 1 && !(residual * residual > 1e-5 * squares(0) * (squares(0) - squares(1))))
      return std::sqrt(squares(0));
    w.scale(1 / beta);
    previous = std::exchange(v, std::move(w));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const rakes::space::Runtime runtime;
  if (argc < 6) throw rakes::InputError("usage: bench_resolvent A B FIRST LAST COUNT [STRIDE]");
  const rakes::space::Comm world(MPI_COMM_WORLD);
  const rakes::Pencil pencil = rakes::io::read_pencil(world, argv[1], argv[2]);
  const double first = std::stod(argv[3]);
  const double last = std::stod(argv[4]);
  std::vector<double> omegas(std::max(2UL, std::stoul(argv[5])));
  const std::size_t stride = argc > 6 ? std::max(1UL, std::stoul(argv[6])) : 1;
  const auto count = static_cast<double>(omegas.size());
  double k = 0;
  for (double& omega : omegas) omega = first + (last - first) * k++ / (count - 1);

  rakes::ResolventOptions options;
  options.check_stability = false;
  const rakes::ResolventResult ours = rakes::resolvent(pencil, omegas, options);
  fmt::print("rakes: {:.1f} s, {} factorisations, {} solves\n", ours.seconds.total,
             ours.counts.factorizations, ours.counts.solves);

  options.solver.solver = "mumps";
  rakes::search::Job job(world, options.solver, {}, Clock::now());
  System system(pencil, options.solver, job);
  const Transfer transfer(pencil, system, options);
  const Clock::time_point start = Clock::now();
  double done = 0;
  double difference = 0;
  for (std::size_t i = stride / 2; i < omegas.size(); i += stride, ++done) {
    system.cache().forget_all();
    const double gain = lanczos(transfer, {0, omegas[i]});
    difference = std::max(difference, std::abs(ours.frequencies[i].gains[0] / gain - 1));
  }
  const double seconds = rakes::seconds_since(start) * count / done;
  fmt::print("MUMPS and Lanczos: {:.1f} s, from {} frequencies and {} solves\n", seconds, done,
             system.cache().work().counts.solves);
  fmt::print("ratio {:.1f}, largest relative difference {:.1e}\n", seconds / ours.seconds.total,
             difference);
  return ours.status == rakes::Status::converged && difference <= options.tolerance ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
