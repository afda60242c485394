/* Hands PETSc matrices to rakes, and takes an eigenvector back as Vecs. It needs PETSc 3.18 or
 * later in double precision: real or complex, with 32- or 64-bit indices. */
#include <petscmat.h>
#include <rakes.h>

#include "brusselator.h"

#if !defined(PETSC_USE_REAL_DOUBLE)
#error "rakes computes in double precision"
#endif

#if defined(PETSC_USE_COMPLEX)
enum { scalar = RAKES_COMPLEX };
#else
enum { scalar = RAKES_REAL };
#endif

#define RakesCall(call) \
  PetscCheck((call) == RAKES_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "rakes: %s", rakes_last_error())

/* Copies an assembled square Mat whose rows MatGetRow gives whole, such as AIJ or BAIJ. */
static PetscErrorCode to_rakes(Mat mat, rakes_matrix** matrix) {
  PetscInt first, end, length;
  int64_t *offsets, *columns;
  PetscScalar* values;
  PetscFunctionBeginUser;
  PetscCall(MatGetOwnershipRange(mat, &first, &end));
  const PetscInt rows = end - first;
  PetscCall(PetscCalloc1(rows + 1, &offsets));
  for (PetscInt i = 0; i < rows; ++i) {
    PetscCall(MatGetRow(mat, first + i, &length, NULL, NULL));
    offsets[i + 1] = offsets[i] + length;
    PetscCall(MatRestoreRow(mat, first + i, &length, NULL, NULL));
  }
  PetscCall(PetscMalloc2(offsets[rows], &columns, offsets[rows], &values));
  for (PetscInt i = 0; i < rows; ++i) {
    const PetscInt* row_columns;
    const PetscScalar* row_values;
    PetscCall(MatGetRow(mat, first + i, &length, &row_columns, &row_values));
    for (PetscInt k = 0; k < length; ++k) {
      columns[offsets[i] + k] = row_columns[k];
      values[offsets[i] + k] = row_values[k];
    }
    PetscCall(MatRestoreRow(mat, first + i, &length, &row_columns, &row_values));
  }
  RakesCall(rakes_matrix_from_csr64(PetscObjectComm((PetscObject)mat), rows, 0, offsets, columns,
                                    scalar, (const double*)values, matrix));
  PetscCall(PetscFree2(columns, values));
  PetscCall(PetscFree(offsets));
  PetscFunctionReturn(0);
}

/* The real and the imaginary part of an eigenvector, in Vecs from MatCreateVecs. */
static PetscErrorCode to_vecs(const rakes_result* result, int64_t index, Vec re, Vec im) {
  PetscInt rows;
  double* x;
  PetscScalar *re_values, *im_values;
  PetscFunctionBeginUser;
  PetscCall(VecGetLocalSize(re, &rows));
  PetscCall(PetscMalloc1(2 * rows, &x));
  RakesCall(rakes_result_vector(result, index, rows, x));
  PetscCall(VecGetArray(re, &re_values));
  PetscCall(VecGetArray(im, &im_values));
  for (PetscInt i = 0; i < rows; ++i) {
    re_values[i] = x[2 * i];
    im_values[i] = x[2 * i + 1];
  }
  PetscCall(VecRestoreArray(im, &im_values));
  PetscCall(VecRestoreArray(re, &re_values));
  PetscCall(PetscFree(x));
  PetscFunctionReturn(0);
}

static PetscErrorCode assemble(Mat* a, Mat* b) {
  PetscInt first, end;
  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, order, order, longest_row,
                         NULL, longest_row, NULL, a));
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, order, order, 1, NULL, 0,
                         NULL, b));
  PetscCall(MatGetOwnershipRange(*a, &first, &end));
  for (PetscInt row = first; row < end; ++row) {
    int columns[longest_row];
    double values[longest_row];
    const int length = jacobian_row((int)row, columns, values);
    for (int k = 0; k < length; ++k) {
      PetscCall(MatSetValue(*a, row, columns[k], values[k], INSERT_VALUES));
    }
    PetscCall(MatSetValue(*b, row, row, width, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyBegin(*b, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*b, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

/* The real part of A x - lambda B x for the first pair, by PETSc's own products. */
static PetscErrorCode print_residual(Mat a, Mat b, const rakes_result* result) {
  rakes_pair pair;
  Vec re, im, residual;
  PetscReal norm;
  PetscFunctionBeginUser;
  RakesCall(rakes_result_pair(result, 0, &pair));
  PetscCall(MatCreateVecs(a, &re, &residual));
  PetscCall(VecDuplicate(re, &im));
  PetscCall(to_vecs(result, 0, re, im));
  PetscCall(VecAXPBY(im, -pair.re, pair.im, re));
  PetscCall(MatMult(b, im, residual));
  PetscCall(MatMultAdd(a, re, residual, residual));
  PetscCall(VecNorm(residual, NORM_2, &norm));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "residual: %.1e\n", norm));
  PetscCall(VecDestroy(&residual));
  PetscCall(VecDestroy(&im));
  PetscCall(VecDestroy(&re));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  Mat jacobian, mass;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(assemble(&jacobian, &mass));

  rakes_matrix *a, *b;
  rakes_options* options;
  rakes_result* result;
  rakes_summary summary;
  PetscCall(to_rakes(jacobian, &a));
  PetscCall(to_rakes(mass, &b));
  RakesCall(rakes_options_create(&options));
  RakesCall(rakes_options_set(options, "nev", "4"));
  RakesCall(rakes_eigs(a, b, options, &result));
  RakesCall(rakes_result_summary(result, &summary));
  for (int64_t k = 0; k < summary.count; ++k) {
    rakes_pair pair;
    RakesCall(rakes_result_pair(result, k, &pair));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%20.12f %20.12f\n", pair.re, pair.im));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s\n", rakes_result_statement(result)));
  PetscCall(print_residual(jacobian, mass, result));

  rakes_result_destroy(result);
  rakes_options_destroy(options);
  rakes_matrix_destroy(b);
  rakes_matrix_destroy(a);
  PetscCall(MatDestroy(&mass));
  PetscCall(MatDestroy(&jacobian));
  PetscCall(PetscFinalize());
  return 0;
}
