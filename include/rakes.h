/** \file
 * The C interface of rakes, in C99. Link `rakes::c`, or -lrakes_c. docs/c.md is its manual.
 *
 * - Start MPI first. rakes starts Kokkos unless you have, and then ends it within MPI_Finalize.
 * - A function that returns int returns RAKES_OK or an error code. No exception leaves it.
 * - A collective function is called by every rank of the matrix's communicator, and returns the
 *   same code and message on all of them. Only those that say so are collective; the others make no
 *   call to MPI.
 * - Arrays and strings are copied. A handle that could not be made is set to NULL.
 * - Complex numbers are pairs of doubles, real part first, as in an array of `double complex`.
 * - Each rank owns consecutive rows, rank after rank, and the same entries of every vector.
 * - A callback gets the `context` that was given with it, and all but rakes_stop_fn return 0 for
 *   success. Setting NULL removes it. It is called on every rank at the same points, so it may
 *   communicate. A failure on any rank ends the solve on all, provided that it leaves none waiting
 *   in a collective call of yours.
 */
#ifndef RAKES_H
#define RAKES_H

#include <mpi.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---- */

/** What a function returns. */
enum {
  RAKES_OK = 0,             /**< success */
  RAKES_ERROR_FAILURE = 1,  /**< the input was sound, but a solver or the memory gave out */
  RAKES_ERROR_INPUT = 2,    /**< an argument, a matrix or an option is at fault */
  RAKES_ERROR_CALLBACK = 3, /**< a callback did not return 0 */
  RAKES_ERROR_STATE = 4,    /**< MPI is not running, or Kokkos has been ended */
  RAKES_ERROR_LOCAL = 5     /**< a failure that other ranks do not know of: call MPI_Abort */
};

/** The cause of this thread's last error, valid until its next one. Never NULL. */
const char* rakes_last_error(void);

/** The release, such as "0.1.0". */
const char* rakes_version(void);

/* ---- Matrices ---- */

/** The values of an argument `scalar`: the doubles in one entry. */
enum { RAKES_REAL = 1, RAKES_COMPLEX = 2 };

/** A square matrix whose rows are spread over the ranks, or an operator that stands for one. */
typedef struct rakes_matrix rakes_matrix;

/** Makes a square matrix from this rank's `rows` rows, which may be none. Collective.
 *
 * `offsets` has rows + 1 entries, and leads to each row's part of `columns` and `values`. Columns
 * are global. Both count from `base`, which is 0 or 1, so offsets[0] is `base`. Columns may come in
 * any order, and repeats are summed. rakes works on a duplicate of `comm`. */
int rakes_matrix_from_csr32(MPI_Comm comm, int64_t rows, int base, const int32_t* offsets,
                            const int32_t* columns, int scalar, const double* values,
                            rakes_matrix** matrix);
/** The same as rakes_matrix_from_csr32(), with 64-bit indices. Collective. */
int rakes_matrix_from_csr64(MPI_Comm comm, int64_t rows, int base, const int64_t* offsets,
                            const int64_t* columns, int scalar, const double* values,
                            rakes_matrix** matrix);

/** Sets y to the product with x. Both have this rank's `rows` entries, of the operator's scalar. */
typedef int (*rakes_apply_fn)(void* context, int64_t rows, const double* x, double* y);

/** Makes a matrix that rakes can only apply. Collective. `apply_adjoint` is the conjugate
 * transpose; it may be NULL, unless left eigenvectors are wanted. `context` must outlive the
 * matrix's use. */
int rakes_matrix_from_operator(MPI_Comm comm, int64_t rows, int scalar, rakes_apply_fn apply,
                               rakes_apply_fn apply_adjoint, void* context, rakes_matrix** matrix);

/** Frees a matrix, and takes NULL too. Collective. After MPI_Finalize it does nothing. */
void rakes_matrix_destroy(rakes_matrix* matrix);

/* ---- Options ---- */

/** What to compute and how. */
typedef struct rakes_options rakes_options;

/** Makes a set of options. Each starts at its default. */
int rakes_options_create(rakes_options** options);
/** Frees the options, and takes NULL too. */
void rakes_options_destroy(rakes_options* options);

/** Sets an option. Names and values are those of docs/command-line.md, without the dashes.
 * A switch such as "left" is turned on by "true", "1", "" or NULL, and off by "false" or "0".
 * A value that cannot be parsed is refused here, and one that is out of range by the solve. */
int rakes_options_set(rakes_options* options, const char* name, const char* value);
/** The same as rakes_options_set(), from an integer. */
int rakes_options_set_int(rakes_options* options, const char* name, int64_t value);
/** The same as rakes_options_set(), from a real number. */
int rakes_options_set_real(rakes_options* options, const char* name, double value);
/** The same as rakes_options_set(), from the number re + i im. */
int rakes_options_set_complex(rakes_options* options, const char* name, double re, double im);
/** Sets an option back to its default. */
int rakes_options_unset(rakes_options* options, const char* name);

/** A setting of Belos, or with a key "Ifpack2 Settings/KEY" of Ifpack2; see docs/trilinos.md. The
 * spelling gives the type: "2" is an int, "2.0" a double, "true" a bool. NULL removes the key. */
int rakes_options_set_solver_parameter(rakes_options* options, const char* key, const char* value);

/** The search starts from a mix of `count` vectors, one after another, each of `rows` entries.
 * They replace earlier ones, so a count of 0 removes those. */
int rakes_options_set_start_vectors(rakes_options* options, int64_t count, int64_t rows, int scalar,
                                    const double* values);

/** The answer of a solve. It depends on no other handle, nor on MPI, and its indices count from 0.
 * Apart from the vectors, `rows` and the seconds it is the same on every rank. */
typedef struct rakes_result rakes_result;

/** The search first follows the pairs of a nearby pencil. The result may be destroyed afterwards.
 * NULL removes the warm start. */
int rakes_options_set_warm_start(rakes_options* options, const rakes_result* result);

/* ---- Callbacks ---- */

/** The work done. */
typedef struct rakes_counts {
  int64_t factorizations; /**< or preconditioners, where the solves are iterative */
  int64_t solves;         /**< one for each right-hand side */
  int64_t block_solves;   /**< calls of the solver, whatever their width */
  int64_t restarts;       /**< of a full basis */
} rakes_counts;

/** The present estimate of an eigenvalue. */
typedef struct rakes_estimate {
  double re,         /**< the real part */
      im;            /**< the imaginary part */
  double residual;   /**< relative, as the option "tol" is */
  int has_converged; /**< whether the residual meets "tol" */
} rakes_estimate;

/** The state of a run. It is valid only during the callback. */
typedef struct rakes_progress {
  rakes_counts counts;  /**< the work so far */
  double seconds;       /**< since the call began */
  int64_t pass;         /**< counts the start vectors, from 1 */
  int64_t basis_size;   /**< the vectors in the basis */
  int64_t open_cells;   /**< the pieces of the region in which an eigenvalue could still hide */
  int64_t wanted_count; /**< the entries of `wanted` */
  const rakes_estimate* wanted; /**< most wanted first */
  int64_t pole_count;           /**< the complex entries of `poles` */
  const double* poles;          /**< complex; those whose factorisations are at hand */
} rakes_progress;

/** Called whenever the estimates are new. */
typedef int (*rakes_monitor_fn)(void* context, const rakes_progress* progress);
/** Sets the callback that watches the estimates. */
int rakes_options_set_monitor(rakes_options* options, rakes_monitor_fn monitor, void* context);

/** Called between steps. Unless it returns 0 on every rank, the run saves its checkpoint and
 * returns what has converged. That is no error. */
typedef int (*rakes_stop_fn)(void* context);
/** Sets the callback that may end a run. */
int rakes_options_set_stop(rakes_options* options, rakes_stop_fn stop, void* context);

/** Gets a sentence for people as soon as there is one. */
typedef int (*rakes_notify_fn)(void* context, const char* sentence);
/** Sets the callback that gets sentences for people. */
int rakes_options_set_notify(rakes_options* options, rakes_notify_fn notify, void* context);

/** Sets the pole of the next step. Rank 0's answer counts. */
typedef int (*rakes_pole_rule_fn)(void* context, const rakes_progress* progress, double* re,
                                  double* im);
/** Sets the callback that chooses the poles. */
int rakes_options_set_pole_rule(rakes_options* options, rakes_pole_rule_fn rule, void* context);

/** Replaces "which": the values with the lowest keys are wanted, and there is no certificate.
 * Unlike the others, it is called on rank 0 alone. */
typedef int (*rakes_ordering_fn)(void* context, double re, double im, double* key);
/** Sets the callback that says which values are wanted. */
int rakes_options_set_ordering(rakes_options* options, rakes_ordering_fn ordering, void* context);

/** What a solver of your own keeps for one pole. It starts out as zeros. */
typedef struct rakes_factors {
  void* data;       /**< yours */
  double megabytes; /**< held on this rank; it counts against the option "cache-mb" */
  int is_singular;  /**< if set on any rank, rakes moves the pole */
} rakes_factors;

/** Prepares to solve with A - (re + i im) B, or with B if `re` is infinite. The factors of several
 * poles are in use at once. */
typedef int (*rakes_factorize_fn)(void* context, double re, double im, rakes_factors* factors);
/** Solves for x, which is zero on entry. `scalar` is RAKES_REAL if the pencil and the pole are. */
typedef int (*rakes_solve_fn)(void* context, void* data, int64_t rows, int scalar,
                              const double* rhs, double* x);
/** Follows each `factorize` that returned 0, singular or not, before rakes_eigs() or
 * rakes_stability() returns. */
typedef void (*rakes_release_fn)(void* context, void* data);

/** Sets a solver of your own, in place of the option "solver". It must gain at least a digit a
 * call; rakes refines its answers. `solve_adjoint`, with the conjugate transpose, is needed only
 * for left eigenvectors. It and `release` may be NULL. */
int rakes_options_set_shifted_solver(rakes_options* options, rakes_factorize_fn factorize,
                                     rakes_solve_fn solve, rakes_solve_fn solve_adjoint,
                                     rakes_release_fn release, void* context);
/** The same as rakes_options_set_shifted_solver() for rough solves, which precondition GMRES. */
int rakes_options_set_preconditioner(rakes_options* options, rakes_factorize_fn factorize,
                                     rakes_solve_fn solve, rakes_solve_fn solve_adjoint,
                                     rakes_release_fn release, void* context);

/* ---- Solving ---- */

/** Selected eigenvalues of A x = lambda B x, by default the 6 rightmost. Collective.
 *
 * NULL for `b` is the identity, and for `options` the defaults. A and B must have the same rows on
 * each rank, and every rank the same options. Not converging is no error: see rakes_summary. */
int rakes_eigs(const rakes_matrix* a, const rakes_matrix* b, const rakes_options* options,
               rakes_result** result);

/** Decides whether B dx/dt = A x is stable. Collective. The pairs are the eigenvalues that are
 * unstable, or within their error of that, or else the leading one. */
int rakes_stability(const rakes_matrix* a, const rakes_matrix* b, const rakes_options* options,
                    rakes_result** result);

/* ---- Results ---- */

/** The values of rakes_summary::verdict. */
enum {
  RAKES_NO_VERDICT = 0,  /**< from rakes_eigs */
  RAKES_STABLE = 1,      /**< certified: no eigenvalue in the right half-plane, within the radius */
  RAKES_UNSTABLE = 2,    /**< an eigenvalue lies to the right by more than its error estimate */
  RAKES_MARGINAL = 3,    /**< the leading real part is within its error estimate of zero */
  RAKES_INCONCLUSIVE = 4 /**< no unstable eigenvalue was found, but one could not be ruled out */
};

/** The points z that meet every bound. One that does not apply is infinite; min_distance is 0. */
typedef struct rakes_region {
  double min_re,    /**< the left edge */
      max_re,       /**< the right edge */
      min_im,       /**< the lower edge */
      max_im;       /**< the upper edge */
  double center_re, /**< the real part of `center` */
      center_im,    /**< its imaginary part */
      min_distance, /**< the least |z - center| */
      max_distance; /**< the greatest |z - center| */
  double radius;    /**< the greatest |z| */
} rakes_region;

/** The facts about a result as a whole. */
typedef struct rakes_summary {
  int64_t count;         /**< of the pairs; a conjugate pair is never cut, so it may be "nev" + 1 */
  int64_t size;          /**< the order of the pencil */
  int64_t rows;          /**< of this rank */
  int64_t warning_count, /**< for rakes_result_warning() */
      note_count,        /**< for rakes_result_note() */
      pole_count;        /**< for rakes_result_pole() */
  int is_converged;      /**< whether every wanted value has; the pairs are there in any case */
  int is_certified;      /**< whether `region` holds no eigenvalue but those returned */
  int verdict;           /**< RAKES_STABLE and so on */
  int knows_leader;      /**< with a verdict: whether the first pair is shown to be the rightmost */
  int was_interrupted;   /**< by the stop callback or the time limit */
  int was_resumed;       /**< from a checkpoint */
  int radius_holds_spectrum; /**< whether no finite eigenvalue lies beyond the region's radius */
  /** If `region` held an eigenvalue that was not returned, the run would have ended certified with
   * at most this chance. It is not the chance that there is one. */
  double miss_probability;
  rakes_region region; /**< what was to be cleared, whether or not it was */
  rakes_counts counts; /**< the work done */
  double seconds;      /**< of wall-clock time on this rank */
} rakes_summary;

/** An eigenvalue. What is unknown is NaN. */
typedef struct rakes_pair {
  double re,             /**< the real part */
      im;                /**< the imaginary part */
  double error;          /**< an estimate of the absolute error in the value */
  double backward_error; /**< |Ax - value Bx| / ((|A| + |value| |B|) |x|) */
  double condition;      /**< with the option "left" */
} rakes_pair;

/** Fills in the summary. */
int rakes_result_summary(const rakes_result* result, rakes_summary* summary);
/** Fills in one eigenvalue. The most wanted comes first. */
int rakes_result_pair(const rakes_result* result, int64_t index, rakes_pair* pair);
/** Writes this rank's `rows` complex entries of an eigenvector, so 2 * rows doubles. The whole has
 * unit 2-norm. */
int rakes_result_vector(const rakes_result* result, int64_t index, int64_t rows, double* x);
/** Like rakes_result_vector(), for y with y^H A = value y^H B. It needs the option "left". */
int rakes_result_left_vector(const rakes_result* result, int64_t index, int64_t rows, double* y);
/** A finite pole that was used. */
int rakes_result_pole(const rakes_result* result, int64_t index, double* re, double* im);

/** What was certified or why not, in words. Like every sentence, it lives as long as the result. */
const char* rakes_result_statement(const rakes_result* result);
/** A doubt about the input or the answer, in words. NULL if the index is out of range. */
const char* rakes_result_warning(const rakes_result* result, int64_t index);
/** How the pencil was simplified, in words. NULL if the index is out of range. */
const char* rakes_result_note(const rakes_result* result, int64_t index);
/** Why a checkpoint could not be written, which stops the run. NULL if none failed. */
const char* rakes_result_checkpoint_failure(const rakes_result* result);

/** Frees a result, and takes NULL too. */
void rakes_result_destroy(rakes_result* result);

#ifdef __cplusplus
}
#endif

#endif
