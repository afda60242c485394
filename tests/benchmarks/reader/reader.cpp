// bench_reader rakes|tpetra FILE: reads a Matrix Market file into a fill-complete matrix, and
// prints the seconds, the megabytes that this added to the peak of the largest rank, the entries
// and the Frobenius norm.
#include <fmt/format.h>
#include <sys/resource.h>

#include <MatrixMarket_Tpetra.hpp>
#include <iostream>

#include "io/matrix_file.hpp"
#include "space/runtime.hpp"

namespace {

double peak_megabytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

rakes::Matrix::Part read_with(const std::string& reader, const rakes::space::Comm& comm,
                              const std::string& path) {
  if (reader == "rakes") return rakes::io::read_matrix(comm, path).real();
  if (reader != "tpetra") throw std::invalid_argument("the reader is rakes or tpetra");
  return Tpetra::MatrixMarket::Reader<Tpetra::CrsMatrix<>>::readSparseFile(
      path, Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw())));
}

}  // namespace

int main(int argc, char** argv) try {
  const rakes::space::Runtime runtime;
  if (argc != 3) throw std::invalid_argument("the arguments are READER FILE");
  const rakes::space::Comm comm(MPI_COMM_WORLD);
  const double megabytes_before = peak_megabytes();
  MPI_Barrier(comm.raw());
  const double start = MPI_Wtime();
  const auto matrix = read_with(argv[1], comm, argv[2]);
  const double seconds = comm.max(MPI_Wtime() - start);
  const double megabytes = comm.max(peak_megabytes() - megabytes_before);
  const double norm = matrix->getFrobeniusNorm();
  if (comm.rank() == 0) {
    fmt::print("{:.3f} {:.0f} {} {:.10e}\n", seconds, megabytes, matrix->getGlobalNumEntries(),
               norm);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
