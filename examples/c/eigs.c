/* The rightmost eigenvalues of a pencil in compressed rows, and its verdict, on any ranks. */
#include <rakes.h>
#include <stdio.h>

#include "brusselator.h"

static void check(int code) {
  if (code == RAKES_OK) return;
  fprintf(stderr, "rakes: %s\n", rakes_last_error());
  MPI_Abort(MPI_COMM_WORLD, code);
}

static void assemble(int first, int rows, rakes_matrix** a, rakes_matrix** b) {
  int32_t offsets[order + 1] = {0}, columns[order * longest_row];
  double values[order * longest_row];
  for (int i = 0; i < rows; ++i) {
    const int at = offsets[i];
    offsets[i + 1] = at + jacobian_row(first + i, columns + at, values + at);
  }
  check(rakes_matrix_from_csr32(MPI_COMM_WORLD, rows, 0, offsets, columns, RAKES_REAL, values, a));

  for (int i = 0; i < rows; ++i) {
    offsets[i + 1] = i + 1;
    columns[i] = first + i;
    values[i] = width;
  }
  check(rakes_matrix_from_csr32(MPI_COMM_WORLD, rows, 0, offsets, columns, RAKES_REAL, values, b));
}

int main(int argc, char** argv) {
  int rank, ranks;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const int first = order * rank / ranks;
  rakes_matrix *a, *b;
  assemble(first, order * (rank + 1) / ranks - first, &a, &b);

  rakes_options* options;
  check(rakes_options_create(&options));
  check(rakes_options_set_int(options, "nev", 4));

  rakes_result* result;
  rakes_summary summary;
  check(rakes_eigs(a, b, options, &result));
  check(rakes_result_summary(result, &summary));
  for (int64_t k = 0; k < summary.count; ++k) {
    rakes_pair pair;
    check(rakes_result_pair(result, k, &pair));
    if (rank == 0) printf("%20.12f %20.12f\n", pair.re, pair.im);
  }
  if (rank == 0) puts(rakes_result_statement(result));
  rakes_result_destroy(result);

  const char* verdicts[] = {"none", "stable", "unstable", "marginal", "inconclusive"};
  check(rakes_stability(a, b, NULL, &result));
  check(rakes_result_summary(result, &summary));
  if (rank == 0) printf("verdict: %s\n", verdicts[summary.verdict]);

  rakes_result_destroy(result);
  rakes_options_destroy(options);
  rakes_matrix_destroy(b);
  rakes_matrix_destroy(a);
  MPI_Finalize();
  return 0;
}
