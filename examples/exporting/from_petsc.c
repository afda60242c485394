/* Writes A.petsc and B.petsc for heat in a rod of length 1.5 with cold ends. A Lagrange multiplier
 * keeps the point x = 1 cold too, so the slowest mode decays like pi^2. Like a pressure, the
 * multiplier has no stored diagonal entry. */
#include <petscmat.h>

enum { elements = 150, held = 100, multiplier = elements + 1, order = elements + 2 };

static PetscErrorCode save(Mat matrix, const char* name) {
  PetscViewer viewer;
  PetscFunctionBeginUser;
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, name, FILE_MODE_WRITE, &viewer));
  PetscCall(MatView(matrix, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscFunctionReturn(0);
}

/* Rank 0 adds every element, and PETSc sends the entries to their rows. */
static PetscErrorCode assemble(PetscMPIInt rank, const PetscScalar element[4], PetscScalar coupling,
                               Mat* matrix) {
  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, order, order, 4, NULL, 4,
                         NULL, matrix));
  if (rank == 0) {
    for (PetscInt k = 0; k < elements; ++k) {
      const PetscInt nodes[] = {k, k + 1};
      PetscCall(MatSetValues(*matrix, 2, nodes, 2, nodes, element, ADD_VALUES));
    }
    PetscCall(MatSetValue(*matrix, held, multiplier, coupling, ADD_VALUES));
    PetscCall(MatSetValue(*matrix, multiplier, held, coupling, ADD_VALUES));
  }
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  PetscMPIInt rank;
  Mat J, M;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  const PetscReal h = 1.5 / elements;
  PetscCall(assemble(rank, (PetscScalar[]){1 / h, -1 / h, -1 / h, 1 / h}, 1, &J));
  PetscCall(assemble(rank, (PetscScalar[]){h / 3, h / 6, h / 6, h / 3}, 0, &M));
  const PetscInt boundary[] = {0, elements};
  const PetscInt count = rank == 0 ? 2 : 0;

  PetscCall(MatScale(J, -1.0));
  PetscCall(MatZeroRows(J, count, boundary, 1.0, NULL, NULL));
  PetscCall(MatZeroRows(M, count, boundary, 0.0, NULL, NULL));
  PetscCall(save(J, "A.petsc"));
  PetscCall(save(M, "B.petsc"));

  PetscCall(MatDestroy(&J));
  PetscCall(MatDestroy(&M));
  PetscCall(PetscFinalize());
  return 0;
}
