// bench_matrix_free belos|mumps N: one side of run.sh, as a line of JSON.
//
// belos finds the six rightmost eigenvalues from products alone. mumps only factorises the same
// matrix once, at a real pole: no run with a direct solver can take less memory than that.

#include <fmt/format.h>
#include <sys/resource.h>

#include <Tpetra_Core.hpp>
#include <rakes/rakes.hpp>

#include "convection_diffusion.hpp"
#include "shifted/backends.hpp"
#include "space/assembly.hpp"
#include "space/runtime.hpp"

namespace {

using rakes::space::Comm;

class Counted : public ConvectionDiffusion {
 public:
  using ConvectionDiffusion::ConvectionDiffusion;
  void apply(const Vectors& x, Vectors& y, Teuchos::ETransp mode, double alpha,
             double beta) const override {
    products += x.getNumVectors();
    ConvectionDiffusion::apply(x, y, mode, alpha, beta);
  }
  mutable std::size_t products = 0;
};

std::string by_belos(const Teuchos::RCP<const Counted>& a) {
  const rakes::Result result = rakes::eigs({rakes::Matrix::matrix_free(a)});
  const std::vector<double> exact = a->rightmost(result.pairs.size());
  double error = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    error = std::max(error, std::abs(result.pairs[i].value - exact[i]));
  }
  return fmt::format(
      R"("values": {}, "error": {:.1e}, "certified": {}, "poles": {}, "solves": {}, )"
      R"("products": {}, "seconds": {:.1f})",
      exact.size(), error, result.coverage.certified, result.counts.factorizations,
      result.counts.solves, a->products, result.seconds.total);
}

rakes::Matrix assembled(const Comm& comm, const ConvectionDiffusion& a, std::int64_t n) {
  rakes::space::Triplets entries;
  entries.size = n * n * n;
  for (std::int64_t row = comm.rank(); row < entries.size; row += comm.size()) {
    const auto add = [&](std::int64_t column, double value) {
      entries.rows.push_back(row);
      entries.columns.push_back(column);
      entries.real.push_back(value);
    };
    add(row, a.centre());
    std::int64_t stride = 1;
    for (std::size_t axis = 0; axis < 3; ++axis, stride *= n) {
      if (row / stride % n > 0) add(row - stride, a.weight(axis, -1));
      if (row / stride % n < n - 1) add(row + stride, a.weight(axis, 1));
    }
  }
  return rakes::space::assemble(comm, std::move(entries));
}

std::string by_mumps(const rakes::Matrix& a) {
  const rakes::space::ScaledPencil pencil{rakes::Pencil(a)};
  rakes::Options options;
  options.solver = "mumps";
  options.pole_groups = 1;
  rakes::shifted::Work work;
  const auto backend = rakes::shifted::make_backend(pencil, options);
  const auto factors = backend->prepare(rakes::shifted::Pole(0), work);
  if (!factors) throw rakes::Error("the matrix is singular");
  return fmt::format(R"("factor_entries": {:.3g}, "seconds": {:.1f})",
                     factors->quality().size.entries, work.seconds.factorizations);
}

}  // namespace

int main(int argc, char** argv) try {
  const rakes::space::Runtime runtime;
  const Comm world(MPI_COMM_WORLD);
  const std::string solver = argc == 3 ? argv[1] : "";
  const int n = argc == 3 ? std::stoi(argv[2]) : 0;
  if ((solver != "belos" && solver != "mumps") || n < std::max(2, world.size())) {
    throw rakes::InputError("usage: bench_matrix_free belos|mumps N, with N >= 2 and the ranks");
  }
  const auto a = Teuchos::rcp(new Counted(n, Tpetra::getDefaultComm()));
  const std::string fields = solver == "belos" ? by_belos(a) : by_mumps(assembled(world, *a, n));

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double megabytes = world.sum(1024e-6 * static_cast<double>(usage.ru_maxrss));
  if (world.rank() == 0) {
    fmt::print("{{\"solver\": \"{}\", \"n\": {}, {}, \"peak_mb\": {:.0f}}}\n", solver, n, fields,
               megabytes);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
