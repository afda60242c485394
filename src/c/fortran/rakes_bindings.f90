! rakes.h, declaration by declaration. Programs use the module rakes, which passes on the constants,
! the types and the interfaces of the callbacks.
module rakes_bindings
  use, intrinsic :: iso_c_binding
  implicit none

  integer, parameter :: RAKES_OK = 0, RAKES_ERROR_FAILURE = 1, RAKES_ERROR_INPUT = 2, &
                        RAKES_ERROR_CALLBACK = 3, RAKES_ERROR_STATE = 4, RAKES_ERROR_LOCAL = 5
  integer(c_int), parameter :: RAKES_REAL = 1, RAKES_COMPLEX = 2
  integer(c_int), parameter :: RAKES_NO_VERDICT = 0, RAKES_STABLE = 1, RAKES_UNSTABLE = 2, &
                               RAKES_MARGINAL = 3, RAKES_INCONCLUSIVE = 4

  type, bind(c) :: rakes_counts
    integer(c_int64_t) :: factorizations, solves, block_solves, restarts
  end type

  type, bind(c) :: rakes_estimate
    real(c_double) :: re, im, residual
    integer(c_int) :: has_converged
  end type

  type, bind(c) :: rakes_progress
    type(rakes_counts) :: counts
    real(c_double) :: seconds
    integer(c_int64_t) :: pass, basis_size, open_cells, wanted_count
    type(c_ptr) :: wanted  ! to type(rakes_estimate)
    integer(c_int64_t) :: pole_count
    type(c_ptr) :: poles  ! to complex(c_double_complex)
  end type

  type, bind(c) :: rakes_factors
    type(c_ptr) :: data
    real(c_double) :: megabytes
    integer(c_int) :: is_singular
  end type

  type, bind(c) :: rakes_region
    real(c_double) :: min_re, max_re, min_im, max_im
    real(c_double) :: center_re, center_im, min_distance, max_distance, radius
  end type

  type, bind(c) :: rakes_summary
    integer(c_int64_t) :: count, size, rows, warning_count, note_count, pole_count
    integer(c_int) :: is_converged, is_certified, verdict, knows_leader
    integer(c_int) :: was_interrupted, was_resumed, radius_holds_spectrum
    real(c_double) :: miss_probability
    type(rakes_region) :: region
    type(rakes_counts) :: counts
    real(c_double) :: seconds
  end type

  type, bind(c) :: rakes_pair
    real(c_double) :: re, im, error, backward_error, condition
  end type

  abstract interface
    integer(c_int) function rakes_apply_fn(context, rows, x, y) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: x(rows)
      real(c_double), intent(out) :: y(rows)
    end function

    integer(c_int) function rakes_complex_apply_fn(context, rows, x, y) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: rows
      complex(c_double_complex), intent(in) :: x(rows)
      complex(c_double_complex), intent(out) :: y(rows)
    end function

    integer(c_int) function rakes_monitor_fn(context, progress) bind(c)
      import
      type(c_ptr), value :: context
      type(rakes_progress), intent(in) :: progress
    end function

    integer(c_int) function rakes_stop_fn(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    integer(c_int) function rakes_notify_fn(context, sentence) bind(c)
      import
      type(c_ptr), value :: context, sentence
    end function

    integer(c_int) function rakes_pole_rule_fn(context, progress, re, im) bind(c)
      import
      type(c_ptr), value :: context
      type(rakes_progress), intent(in) :: progress
      real(c_double), intent(out) :: re, im
    end function

    integer(c_int) function rakes_ordering_fn(context, re, im, key) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: re, im
      real(c_double), intent(out) :: key
    end function

    integer(c_int) function rakes_factorize_fn(context, re, im, factors) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: re, im
      type(rakes_factors), intent(inout) :: factors
    end function

    integer(c_int) function rakes_solve_fn(context, data, rows, scalar, rhs, x) bind(c)
      import
      type(c_ptr), value :: context, data
      integer(c_int64_t), value :: rows
      integer(c_int), value :: scalar
      real(c_double), intent(in) :: rhs(scalar, rows)
      real(c_double), intent(inout) :: x(scalar, rows)
    end function

    subroutine rakes_release_fn(context, data) bind(c)
      import
      type(c_ptr), value :: context, data
    end subroutine
  end interface

  interface
    type(c_ptr) function c_last_error() bind(c, name='rakes_last_error')
      import
    end function

    type(c_ptr) function c_version() bind(c, name='rakes_version')
      import
    end function

    integer(c_int) function c_fortran_refuse(message) bind(c, name='rakes_fortran_refuse')
      import
      character(kind=c_char), intent(in) :: message(*)
    end function

    integer(c_int) function c_fortran_csr(comm, rows, base, index_bits, offsets, columns, &
        length, scalar, values, matrix) bind(c, name='rakes_fortran_csr')
      import
      integer(c_int), value :: comm, base, index_bits, scalar
      integer(c_int64_t), value :: rows, length
      type(*), intent(in) :: offsets(*), columns(*), values(*)
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function c_fortran_operator(comm, rows, scalar, apply, apply_adjoint, &
        context, matrix) bind(c, name='rakes_fortran_operator')
      import
      integer(c_int), value :: comm, scalar
      integer(c_int64_t), value :: rows
      type(c_funptr), value :: apply, apply_adjoint
      type(c_ptr), value :: context
      type(c_ptr), intent(out) :: matrix
    end function

    subroutine c_matrix_destroy(matrix) bind(c, name='rakes_matrix_destroy')
      import
      type(c_ptr), value :: matrix
    end subroutine

    integer(c_int) function c_options_create(options) bind(c, name='rakes_options_create')
      import
      type(c_ptr), intent(out) :: options
    end function

    subroutine c_options_destroy(options) bind(c, name='rakes_options_destroy')
      import
      type(c_ptr), value :: options
    end subroutine

    integer(c_int) function c_options_set(options, name, value) bind(c, name='rakes_options_set')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*), value(*)
    end function

    integer(c_int) function c_options_set_int(options, name, value) &
        bind(c, name='rakes_options_set_int')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
    end function

    integer(c_int) function c_options_set_real(options, name, value) &
        bind(c, name='rakes_options_set_real')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int) function c_options_set_complex(options, name, re, im) &
        bind(c, name='rakes_options_set_complex')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: re, im
    end function

    integer(c_int) function c_options_unset(options, name) bind(c, name='rakes_options_unset')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
    end function

    integer(c_int) function c_options_set_solver_parameter(options, key, value) &
        bind(c, name='rakes_options_set_solver_parameter')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in), optional :: value(*)
    end function

    integer(c_int) function c_options_set_start_vectors(options, count, rows, scalar, values) &
        bind(c, name='rakes_options_set_start_vectors')
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: count, rows
      integer(c_int), value :: scalar
      type(*), intent(in) :: values(*)
    end function

    integer(c_int) function c_options_set_warm_start(options, result) &
        bind(c, name='rakes_options_set_warm_start')
      import
      type(c_ptr), value :: options, result
    end function

    integer(c_int) function c_options_set_monitor(options, callback, context) &
        bind(c, name='rakes_options_set_monitor')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: callback
    end function

    integer(c_int) function c_options_set_stop(options, callback, context) &
        bind(c, name='rakes_options_set_stop')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: callback
    end function

    integer(c_int) function c_options_set_notify(options, callback, context) &
        bind(c, name='rakes_options_set_notify')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: callback
    end function

    integer(c_int) function c_options_set_pole_rule(options, callback, context) &
        bind(c, name='rakes_options_set_pole_rule')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: callback
    end function

    integer(c_int) function c_options_set_ordering(options, callback, context) &
        bind(c, name='rakes_options_set_ordering')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: callback
    end function

    integer(c_int) function c_options_set_shifted_solver(options, factorize, solve, &
        solve_adjoint, release, context) bind(c, name='rakes_options_set_shifted_solver')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: factorize, solve, solve_adjoint, release
    end function

    integer(c_int) function c_options_set_preconditioner(options, factorize, solve, &
        solve_adjoint, release, context) bind(c, name='rakes_options_set_preconditioner')
      import
      type(c_ptr), value :: options, context
      type(c_funptr), value :: factorize, solve, solve_adjoint, release
    end function

    integer(c_int) function c_eigs(a, b, options, result) bind(c, name='rakes_eigs')
      import
      type(c_ptr), value :: a, b, options
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function c_stability(a, b, options, result) bind(c, name='rakes_stability')
      import
      type(c_ptr), value :: a, b, options
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function c_result_summary(result, summary) bind(c, name='rakes_result_summary')
      import
      type(c_ptr), value :: result
      type(rakes_summary), intent(out) :: summary
    end function

    integer(c_int) function c_result_pair(result, index, pair) bind(c, name='rakes_result_pair')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index
      type(rakes_pair), intent(out) :: pair
    end function

    integer(c_int) function c_result_vector(result, index, rows, x) &
        bind(c, name='rakes_result_vector')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index, rows
      complex(c_double_complex), intent(inout) :: x(*)
    end function

    integer(c_int) function c_result_left_vector(result, index, rows, x) &
        bind(c, name='rakes_result_left_vector')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index, rows
      complex(c_double_complex), intent(inout) :: x(*)
    end function

    integer(c_int) function c_result_pole(result, index, re, im) bind(c, name='rakes_result_pole')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index
      real(c_double), intent(out) :: re, im
    end function

    type(c_ptr) function c_result_statement(result) bind(c, name='rakes_result_statement')
      import
      type(c_ptr), value :: result
    end function

    type(c_ptr) function c_result_warning(result, index) bind(c, name='rakes_result_warning')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index
    end function

    type(c_ptr) function c_result_note(result, index) bind(c, name='rakes_result_note')
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: index
    end function

    type(c_ptr) function c_result_checkpoint_failure(result) &
        bind(c, name='rakes_result_checkpoint_failure')
      import
      type(c_ptr), value :: result
    end function

    subroutine c_result_destroy(result) bind(c, name='rakes_result_destroy')
      import
      type(c_ptr), value :: result
    end subroutine

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface
end module
