/* What works before MPI_Init and after MPI_Finalize, in a program that leaves Kokkos to rakes. */
#include <rakes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) expect(condition, __LINE__)

static void expect(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d failed; the last error is: %s\n", line, rakes_last_error());
  exit(1);
}

/* diag(1, 2, ...), with one row on each rank. */
static int make(int rank, rakes_matrix** matrix) {
  const int32_t offsets[] = {0, 1}, column = rank;
  const double value = rank + 1;
  return rakes_matrix_from_csr32(MPI_COMM_WORLD, 1, 0, offsets, &column, RAKES_REAL, &value,
                                 matrix);
}

int main(int argc, char** argv) {
  rakes_matrix *a, *late;
  rakes_options* options;
  rakes_result *result, *none;
  rakes_pair pair;
  double x[2];
  int rank, ranks;

  EXPECT(strcmp(rakes_last_error(), "") == 0);
  EXPECT(rakes_options_create(&options) == RAKES_OK);
  EXPECT(rakes_options_set(options, "nev", "1") == RAKES_OK);
  EXPECT(make(0, &a) == RAKES_ERROR_STATE && a == NULL);
  EXPECT(strstr(rakes_last_error(), "MPI is not running") != NULL);

  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  EXPECT(make(rank, &a) == RAKES_OK);
  EXPECT(rakes_eigs(a, NULL, options, &result) == RAKES_OK);
  MPI_Finalize();

  EXPECT(make(rank, &late) == RAKES_ERROR_STATE);
  EXPECT(rakes_eigs(a, NULL, options, &none) == RAKES_ERROR_STATE && none == NULL);
  EXPECT(rakes_result_pair(result, 0, &pair) == RAKES_OK);
  EXPECT(pair.re > ranks - 1e-12 && pair.re < ranks + 1e-12);
  EXPECT(rakes_result_vector(result, 0, 1, x) == RAKES_OK);
  EXPECT((x[0] * x[0] + x[1] * x[1] > 0.5) == (rank == ranks - 1));
  rakes_result_destroy(result);
  rakes_options_destroy(options);
  rakes_matrix_destroy(a);
  if (rank == 0) printf("version %s\n", rakes_version());
  return 0;
}
