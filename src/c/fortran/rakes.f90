! The Fortran interface of rakes, in Fortran 2018. The names and their meanings are those of
! rakes.h, and docs/c.md lists the differences: indices count from 1, arrays know their lengths,
! and an error ends the program unless `stat` is given.
module rakes
  use rakes_input
  implicit none
  private

  public :: RAKES_OK, RAKES_ERROR_FAILURE, RAKES_ERROR_INPUT, RAKES_ERROR_CALLBACK, &
            RAKES_ERROR_STATE, RAKES_ERROR_LOCAL, rakes_last_error, rakes_version, rakes_string
  public :: rakes_matrix, rakes_matrix_from_csr, rakes_matrix_from_operator, &
            rakes_matrix_from_complex_operator, rakes_matrix_destroy
  public :: rakes_options, rakes_options_create, rakes_options_destroy, rakes_options_set, &
            rakes_options_unset, rakes_options_set_solver_parameter, &
            rakes_options_set_start_vectors, rakes_options_set_warm_start
  public :: rakes_options_set_monitor, rakes_options_set_stop, rakes_options_set_notify, &
            rakes_options_set_pole_rule, rakes_options_set_ordering, &
            rakes_options_set_shifted_solver, rakes_options_set_preconditioner
  public :: rakes_apply_fn, rakes_complex_apply_fn, rakes_monitor_fn, rakes_stop_fn, &
            rakes_notify_fn, rakes_pole_rule_fn, rakes_ordering_fn, rakes_factorize_fn, &
            rakes_solve_fn, rakes_release_fn, rakes_progress, rakes_estimate, rakes_factors, &
            RAKES_REAL, RAKES_COMPLEX
  public :: rakes_eigs, rakes_stability, RAKES_NO_VERDICT, RAKES_STABLE, RAKES_UNSTABLE, &
            RAKES_MARGINAL, RAKES_INCONCLUSIVE
  public :: rakes_result, rakes_summary, rakes_region, rakes_counts, rakes_pair, &
            rakes_result_summary, rakes_result_pair, rakes_result_vector, &
            rakes_result_left_vector, rakes_result_pole, rakes_result_statement, &
            rakes_result_warning, rakes_result_note, rakes_result_checkpoint_failure, &
            rakes_result_destroy

contains

  function rakes_last_error() result(text)
    character(:), allocatable :: text
    text = rakes_string(c_last_error())
  end function

  function rakes_version() result(text)
    character(:), allocatable :: text
    text = rakes_string(c_version())
  end function

  subroutine rakes_eigs(a, b, options, result, stat)
    type(rakes_matrix), intent(in) :: a
    type(rakes_matrix), intent(in), optional :: b
    type(rakes_options), intent(in), optional :: options
    type(rakes_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call report(solve(c_eigs, a, b, options, result), stat)
  end subroutine

  subroutine rakes_stability(a, b, options, result, stat)
    type(rakes_matrix), intent(in) :: a
    type(rakes_matrix), intent(in), optional :: b
    type(rakes_options), intent(in), optional :: options
    type(rakes_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call report(solve(c_stability, a, b, options, result), stat)
  end subroutine

  ! To C, a B that was never made would be the identity, and the answer that of another problem.
  integer(c_int) function solve(question, a, b, options, result) result(code)
    procedure(c_eigs) :: question
    type(rakes_matrix), intent(in) :: a
    type(rakes_matrix), intent(in), optional :: b
    type(rakes_options), intent(in), optional :: options
    type(rakes_result), intent(out) :: result
    type(rakes_matrix) :: mass
    type(rakes_options) :: settings
    if (present(b)) mass = b
    if (present(options)) settings = options
    if (present(b) .and. .not. c_associated(mass%handle)) then
      code = c_fortran_refuse(c_string("'b' holds no matrix: leave it out for the identity"))
    else if (present(options) .and. .not. c_associated(settings%handle)) then
      code = c_fortran_refuse(c_string("'options' needs a call of rakes_options_create"))
    else
      code = question(a%handle, mass%handle, settings%handle, result%handle)
    end if
  end function

  subroutine rakes_result_summary(result, summary, stat)
    type(rakes_result), intent(in) :: result
    type(rakes_summary), intent(out) :: summary
    integer, intent(out), optional :: stat
    call report(c_result_summary(result%handle, summary), stat)
  end subroutine

  subroutine rakes_result_pair(result, index, pair, stat)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    type(rakes_pair), intent(out) :: pair
    integer, intent(out), optional :: stat
    call report(c_result_pair(result%handle, index - 1_long, pair), stat)
  end subroutine

  subroutine rakes_result_vector(result, index, x, stat)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    complex(c_double_complex), intent(out) :: x(:)
    integer, intent(out), optional :: stat
    call report(c_result_vector(result%handle, index - 1_long, size(x, kind=long), x), stat)
  end subroutine

  subroutine rakes_result_left_vector(result, index, y, stat)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    complex(c_double_complex), intent(out) :: y(:)
    integer, intent(out), optional :: stat
    call report(c_result_left_vector(result%handle, index - 1_long, size(y, kind=long), y), stat)
  end subroutine

  subroutine rakes_result_pole(result, index, pole, stat)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    complex(c_double_complex), intent(out) :: pole
    integer, intent(out), optional :: stat
    call report(c_result_pole(result%handle, index - 1_long, pole%re, pole%im), stat)
  end subroutine

  function rakes_result_statement(result) result(text)
    type(rakes_result), intent(in) :: result
    character(:), allocatable :: text
    text = rakes_string(c_result_statement(result%handle))
  end function

  function rakes_result_warning(result, index) result(text)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    character(:), allocatable :: text
    text = rakes_string(c_result_warning(result%handle, index - 1_long))
  end function

  function rakes_result_note(result, index) result(text)
    type(rakes_result), intent(in) :: result
    integer, intent(in) :: index
    character(:), allocatable :: text
    text = rakes_string(c_result_note(result%handle, index - 1_long))
  end function

  function rakes_result_checkpoint_failure(result) result(text)
    type(rakes_result), intent(in) :: result
    character(:), allocatable :: text
    text = rakes_string(c_result_checkpoint_failure(result%handle))
  end function

  subroutine rakes_result_destroy(result)
    type(rakes_result), intent(inout) :: result
    call c_result_destroy(result%handle)
    result%handle = c_null_ptr
  end subroutine
end module
