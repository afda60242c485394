// SLEPc with MUMPS, for a real or a complex PETSc: Krylov-Schur with shift-and-invert at each shift
// in turn, on one rank.
#include <slepceps.h>

#include <algorithm>
#include <rakes/error.hpp>
#include <type_traits>

#include "contender.hpp"

namespace rakes::bench {
namespace {

constexpr bool has_complex_scalars = !std::is_same_v<PetscScalar, PetscReal>;

void check(PetscErrorCode code) {
  if (code != 0) throw Error("PETSc failed with code " + std::to_string(code));
}

template <class Scalar = PetscScalar>
Scalar to_scalar(Complex z) {
  if constexpr (std::is_same_v<Scalar, PetscReal>) {
    return z.real();
  } else {
    return z;
  }
}

/// Destroys a PETSc object at the end of its scope.
template <class Object, PetscErrorCode (*destroy)(Object*)>
struct Owned {
  Owned() = default;
  ~Owned() { destroy(&object); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Object object = nullptr;
};

/// Returns false for a complex matrix under a real PETSc.
bool load(const std::string& path, Mat& matrix) {
  const FileMatrix file = read_file(path);
  if (file.is_complex && !has_complex_scalars) return false;
  const auto& entries = file.entries;
  const auto size = static_cast<PetscInt>(file.size);
  std::vector<PetscInt> lengths(static_cast<std::size_t>(size));
  for (const auto row : entries.rows) {
    PetscInt& length = lengths[static_cast<std::size_t>(row)];
    length = std::min(length + 1, size);
  }
  check(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 0, lengths.data(), &matrix));
  for (std::size_t k = 0; k < entries.rows.size(); ++k) {
    check(MatSetValue(matrix, static_cast<PetscInt>(entries.rows[k]),
                      static_cast<PetscInt>(entries.columns[k]), to_scalar(file.value(k)),
                      ADD_VALUES));
  }
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return true;
}

void use_mumps(KSP solver) {
  PC factorization = nullptr;
  check(KSPSetType(solver, KSPPREONLY));
  check(KSPGetPC(solver, &factorization));
  check(PCSetType(factorization, PCLU));
  check(PCFactorSetMatSolverType(factorization, MATSOLVERMUMPS));
}

/// Setting the dimensions also makes SLEPc solve anew.
void configure_shift_invert(EPS eps, const Question& question, Complex shift) {
  check(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
  check(
      EPSSetDimensions(eps, question.each, question.basis.value_or(PETSC_DEFAULT), PETSC_DEFAULT));
  ST transformation = nullptr;
  KSP solver = nullptr;
  check(EPSGetST(eps, &transformation));
  check(STSetType(transformation, STSINVERT));
  check(STSetShift(transformation, to_scalar(shift)));
  check(STGetKSP(transformation, &solver));
  use_mumps(solver);
  check(EPSSetFromOptions(eps));
}

void add_entries(Vec source, Complex factor, std::vector<Complex>& sum) {
  PetscInt size = 0;
  const PetscScalar* entries = nullptr;
  check(VecGetSize(source, &size));
  check(VecGetArrayRead(source, &entries));
  sum.resize(static_cast<std::size_t>(size));
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * entries[k];
  check(VecRestoreArrayRead(source, &entries));
}

/// A complex PETSc leaves the second parts zero.
Pair eigenpair(EPS eps, Mat a, PetscInt index, Complex shift) {
  constexpr Complex i(0, 1);
  Owned<Vec, VecDestroy> first;
  Owned<Vec, VecDestroy> second;
  PetscScalar first_value = 0;
  PetscScalar second_value = 0;
  check(MatCreateVecs(a, &first.object, &second.object));
  check(EPSGetEigenpair(eps, index, &first_value, &second_value, first.object, second.object));
  Pair pair{first_value + i * second_value, {}, shift};
  add_entries(first.object, 1, pair.vector);
  add_entries(second.object, i, pair.vector);
  return pair;
}

PetscEventPerfInfo logged(const char* event_name) {
  PetscLogEvent event = 0;
  PetscEventPerfInfo info;
  check(PetscLogEventGetId(event_name, &event));
  check(PetscLogEventGetPerfInfo(/*stage=*/0, event, &info));
  return info;
}

/// SLEPc finishes the vectors when the first is asked for, so this is on the clock.
void run(EPS eps, Mat a, Complex shift, PetscInt most, Answer& answer) {
  check(EPSSolve(eps));
  PetscInt converged = 0;
  check(EPSGetConverged(eps, &converged));
  for (PetscInt k = 0; k < std::min(converged, most); ++k) {
    answer.pairs.push_back(eigenpair(eps, a, k, shift));
  }
}

std::optional<Answer> solve(const Question& question) {
  if (question.shifts.empty() || (question.has_complex_shift() && !has_complex_scalars))
    return std::nullopt;
  Owned<Mat, MatDestroy> a;
  Owned<Mat, MatDestroy> b;
  if (!load(question.a_path, a.object)) return std::nullopt;
  if (question.b_path && !load(*question.b_path, b.object)) return std::nullopt;
  Owned<EPS, EPSDestroy> eps;
  check(PetscLogDefaultBegin());
  check(EPSCreate(PETSC_COMM_SELF, &eps.object));

  const Stopwatch stopwatch;
  Answer answer;
  check(EPSSetOperators(eps.object, a.object, b.object));
  check(EPSSetProblemType(eps.object, question.b_path ? EPS_GNHEP : EPS_NHEP));
  check(EPSSetTolerances(eps.object, question.tol, PETSC_DEFAULT));
  // One object serves all shifts, so that it may keep its ordering.
  for (const Complex shift : question.shifts) {
    check(EPSSetTarget(eps.object, to_scalar(shift)));
    configure_shift_invert(eps.object, question, shift);
    run(eps.object, a.object, shift, question.each + 1, answer);
  }
  answer.seconds = stopwatch.seconds();
  answer.factorizations = logged("MatLUFactorNum").count;
  answer.solves = logged("MatSolve").count;
  return answer;
}

}  // namespace
}  // namespace rakes::bench

int main(int argc, char** argv) {
  if (SlepcInitialize(&argc, &argv, nullptr, nullptr) != 0) return 1;
  const int code = rakes::bench::run_contender(argc, argv, rakes::bench::solve);
  return SlepcFinalize() != 0 ? 1 : code;
}
