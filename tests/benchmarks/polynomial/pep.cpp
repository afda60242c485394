// bench_pep_SCALAR K C M [SLEPc's options]: SLEPc's PEP on three PETSc binary files. It prints the
// seconds from matrices in memory to the vectors, then each value with its backward error.
#include <fmt/format.h>
#include <slepcpep.h>

#include <array>
#include <chrono>
#include <cstdlib>

namespace {

void check(PetscErrorCode code) {
  if (code != 0) std::_Exit(EXIT_FAILURE);  // PETSc has said why
}

Mat load(const char* path) {
  PetscViewer viewer = nullptr;
  Mat matrix = nullptr;
  check(PetscViewerBinaryOpen(PETSC_COMM_SELF, path, FILE_MODE_READ, &viewer));
  check(MatCreate(PETSC_COMM_SELF, &matrix));
  check(MatLoad(matrix, viewer));
  check(PetscViewerDestroy(&viewer));
  return matrix;
}

void print_values(PEP pep) {
  PetscInt count = 0;
  check(PEPGetConverged(pep, &count));
  for (PetscInt i = 0; i < count; ++i) {
    PetscScalar first = 0;
    PetscScalar second = 0;  // the imaginary part, where scalars are real
    PetscReal error = 0;
    check(PEPGetEigenpair(pep, i, &first, &second, nullptr, nullptr));
    check(PEPComputeError(pep, i, PEP_ERROR_BACKWARD, &error));
    fmt::print("{} {} {}\n", PetscRealPart(first),
               PetscImaginaryPart(first) + PetscRealPart(second), error);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return EXIT_FAILURE;
  check(SlepcInitialize(&argc, &argv, nullptr, nullptr));
  std::array<Mat, 3> matrices{load(argv[1]), load(argv[2]), load(argv[3])};
  const auto start = std::chrono::steady_clock::now();
  PEP pep = nullptr;
  check(PEPCreate(PETSC_COMM_SELF, &pep));
  check(PEPSetOperators(pep, 3, matrices.data()));
  check(PEPSetFromOptions(pep));
  check(PEPSolve(pep));
  check(PEPGetEigenpair(pep, 0, nullptr, nullptr, nullptr, nullptr));
  fmt::print("{}\n",
             std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  print_values(pep);
  check(PEPDestroy(&pep));
  for (Mat& matrix : matrices) check(MatDestroy(&matrix));
  return SlepcFinalize();
}
