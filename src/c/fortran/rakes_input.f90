! The part of the module rakes that makes matrices and options.
module rakes_input
  use rakes_handles
  implicit none

  interface rakes_matrix_from_csr
    module procedure from_real_csr32, from_complex_csr32, from_real_csr64, from_complex_csr64
  end interface

  interface rakes_options_set
    module procedure set_text, set_switch, set_int32, set_int64, set_real, set_complex
  end interface

  ! One vector a column.
  interface rakes_options_set_start_vectors
    module procedure set_real_start, set_complex_start
  end interface

contains

  subroutine from_real_csr32(comm, offsets, columns, values, matrix, base, stat)
    integer, intent(in) :: comm
    integer(c_int32_t), intent(in) :: offsets(:), columns(:)
    real(c_double), intent(in) :: values(:)
    type(rakes_matrix), intent(out) :: matrix
    integer, intent(in), optional :: base
    integer, intent(out), optional :: stat
    call report(c_fortran_csr(int(comm, c_int), size(offsets, kind=long) - 1, base_or_one(base), &
                              32_c_int, offsets, columns, &
                              min(size(columns, kind=long), size(values, kind=long)), &
                              RAKES_REAL, values, matrix%handle), stat)
  end subroutine

  subroutine from_complex_csr32(comm, offsets, columns, values, matrix, base, stat)
    integer, intent(in) :: comm
    integer(c_int32_t), intent(in) :: offsets(:), columns(:)
    complex(c_double_complex), intent(in) :: values(:)
    type(rakes_matrix), intent(out) :: matrix
    integer, intent(in), optional :: base
    integer, intent(out), optional :: stat
    call report(c_fortran_csr(int(comm, c_int), size(offsets, kind=long) - 1, base_or_one(base), &
                              32_c_int, offsets, columns, &
                              min(size(columns, kind=long), size(values, kind=long)), &
                              RAKES_COMPLEX, values, matrix%handle), stat)
  end subroutine

  subroutine from_real_csr64(comm, offsets, columns, values, matrix, base, stat)
    integer, intent(in) :: comm
    integer(c_int64_t), intent(in) :: offsets(:), columns(:)
    real(c_double), intent(in) :: values(:)
    type(rakes_matrix), intent(out) :: matrix
    integer, intent(in), optional :: base
    integer, intent(out), optional :: stat
    call report(c_fortran_csr(int(comm, c_int), size(offsets, kind=long) - 1, base_or_one(base), &
                              64_c_int, offsets, columns, &
                              min(size(columns, kind=long), size(values, kind=long)), &
                              RAKES_REAL, values, matrix%handle), stat)
  end subroutine

  subroutine from_complex_csr64(comm, offsets, columns, values, matrix, base, stat)
    integer, intent(in) :: comm
    integer(c_int64_t), intent(in) :: offsets(:), columns(:)
    complex(c_double_complex), intent(in) :: values(:)
    type(rakes_matrix), intent(out) :: matrix
    integer, intent(in), optional :: base
    integer, intent(out), optional :: stat
    call report(c_fortran_csr(int(comm, c_int), size(offsets, kind=long) - 1, base_or_one(base), &
                              64_c_int, offsets, columns, &
                              min(size(columns, kind=long), size(values, kind=long)), &
                              RAKES_COMPLEX, values, matrix%handle), stat)
  end subroutine

  integer(c_int) function base_or_one(base)
    integer, intent(in), optional :: base
    base_or_one = 1
    if (present(base)) base_or_one = int(base, c_int)
  end function

  subroutine rakes_matrix_from_operator(comm, rows, apply, matrix, apply_adjoint, context, stat)
    integer, intent(in) :: comm, rows
    procedure(rakes_apply_fn) :: apply
    type(rakes_matrix), intent(out) :: matrix
    procedure(rakes_apply_fn), optional :: apply_adjoint
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: adjoint
    adjoint = c_null_funptr
    if (present(apply_adjoint)) adjoint = c_funloc(apply_adjoint)
    call report(c_fortran_operator(int(comm, c_int), int(rows, long), RAKES_REAL, &
                                   c_funloc(apply), adjoint, or_null(context), matrix%handle), stat)
  end subroutine

  subroutine rakes_matrix_from_complex_operator(comm, rows, apply, matrix, apply_adjoint, &
                                                context, stat)
    integer, intent(in) :: comm, rows
    procedure(rakes_complex_apply_fn) :: apply
    type(rakes_matrix), intent(out) :: matrix
    procedure(rakes_complex_apply_fn), optional :: apply_adjoint
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: adjoint
    adjoint = c_null_funptr
    if (present(apply_adjoint)) adjoint = c_funloc(apply_adjoint)
    call report(c_fortran_operator(int(comm, c_int), int(rows, long), RAKES_COMPLEX, &
                                   c_funloc(apply), adjoint, or_null(context), matrix%handle), stat)
  end subroutine

  subroutine rakes_matrix_destroy(matrix)
    type(rakes_matrix), intent(inout) :: matrix
    call c_matrix_destroy(matrix%handle)
    matrix%handle = c_null_ptr
  end subroutine

  subroutine rakes_options_create(options, stat)
    type(rakes_options), intent(out) :: options
    integer, intent(out), optional :: stat
    call report(c_options_create(options%handle), stat)
  end subroutine

  subroutine rakes_options_destroy(options)
    type(rakes_options), intent(inout) :: options
    call c_options_destroy(options%handle)
    options%handle = c_null_ptr
  end subroutine

  subroutine set_text(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    character(*), intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set(options%handle, c_string(name), c_string(value)), stat)
  end subroutine

  subroutine set_switch(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set(options%handle, c_string(name), &
                              c_string(merge('true ', 'false', value))), stat)
  end subroutine

  subroutine set_int32(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    integer(c_int32_t), intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set_int(options%handle, c_string(name), int(value, long)), stat)
  end subroutine

  subroutine set_int64(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set_int(options%handle, c_string(name), value), stat)
  end subroutine

  subroutine set_real(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set_real(options%handle, c_string(name), value), stat)
  end subroutine

  subroutine set_complex(options, name, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    complex(c_double_complex), intent(in) :: value
    integer, intent(out), optional :: stat
    call report(c_options_set_complex(options%handle, c_string(name), real(value), &
                                      aimag(value)), stat)
  end subroutine

  subroutine rakes_options_unset(options, name, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    call report(c_options_unset(options%handle, c_string(name)), stat)
  end subroutine

  subroutine rakes_options_set_solver_parameter(options, key, value, stat)
    type(rakes_options), intent(inout) :: options
    character(*), intent(in) :: key
    character(*), intent(in), optional :: value
    integer, intent(out), optional :: stat
    if (present(value)) then
      call report(c_options_set_solver_parameter(options%handle, c_string(key), c_string(value)), &
                  stat)
    else
      call report(c_options_set_solver_parameter(options%handle, c_string(key)), stat)
    end if
  end subroutine

  subroutine set_real_start(options, vectors, stat)
    type(rakes_options), intent(inout) :: options
    real(c_double), intent(in) :: vectors(:, :)
    integer, intent(out), optional :: stat
    call report(c_options_set_start_vectors(options%handle, size(vectors, 2, long), &
                                            size(vectors, 1, long), RAKES_REAL, vectors), stat)
  end subroutine

  subroutine set_complex_start(options, vectors, stat)
    type(rakes_options), intent(inout) :: options
    complex(c_double_complex), intent(in) :: vectors(:, :)
    integer, intent(out), optional :: stat
    call report(c_options_set_start_vectors(options%handle, size(vectors, 2, long), &
                                            size(vectors, 1, long), RAKES_COMPLEX, vectors), stat)
  end subroutine

  ! A result that holds nothing, such as a destroyed one, removes the warm start.
  subroutine rakes_options_set_warm_start(options, result, stat)
    type(rakes_options), intent(inout) :: options
    type(rakes_result), intent(in) :: result
    integer, intent(out), optional :: stat
    call report(c_options_set_warm_start(options%handle, result%handle), stat)
  end subroutine

  subroutine rakes_options_set_monitor(options, callback, context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_monitor_fn), optional :: callback
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(callback)) address = c_funloc(callback)
    call report(c_options_set_monitor(options%handle, address, or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_stop(options, callback, context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_stop_fn), optional :: callback
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(callback)) address = c_funloc(callback)
    call report(c_options_set_stop(options%handle, address, or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_notify(options, callback, context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_notify_fn), optional :: callback
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(callback)) address = c_funloc(callback)
    call report(c_options_set_notify(options%handle, address, or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_pole_rule(options, callback, context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_pole_rule_fn), optional :: callback
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(callback)) address = c_funloc(callback)
    call report(c_options_set_pole_rule(options%handle, address, or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_ordering(options, callback, context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_ordering_fn), optional :: callback
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(callback)) address = c_funloc(callback)
    call report(c_options_set_ordering(options%handle, address, or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_shifted_solver(options, factorize, solve, solve_adjoint, release, &
                                              context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_factorize_fn), optional :: factorize
    procedure(rakes_solve_fn), optional :: solve, solve_adjoint
    procedure(rakes_release_fn), optional :: release
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: f(4)
    f = addresses(factorize, solve, solve_adjoint, release)
    call report(c_options_set_shifted_solver(options%handle, f(1), f(2), f(3), f(4), &
                                             or_null(context)), stat)
  end subroutine

  subroutine rakes_options_set_preconditioner(options, factorize, solve, solve_adjoint, release, &
                                              context, stat)
    type(rakes_options), intent(inout) :: options
    procedure(rakes_factorize_fn), optional :: factorize
    procedure(rakes_solve_fn), optional :: solve, solve_adjoint
    procedure(rakes_release_fn), optional :: release
    type(c_ptr), intent(in), optional :: context
    integer, intent(out), optional :: stat
    type(c_funptr) :: f(4)
    f = addresses(factorize, solve, solve_adjoint, release)
    call report(c_options_set_preconditioner(options%handle, f(1), f(2), f(3), f(4), &
                                             or_null(context)), stat)
  end subroutine

  function addresses(factorize, solve, solve_adjoint, release)
    procedure(rakes_factorize_fn), optional :: factorize
    procedure(rakes_solve_fn), optional :: solve, solve_adjoint
    procedure(rakes_release_fn), optional :: release
    type(c_funptr) :: addresses(4)
    addresses = c_null_funptr
    if (present(factorize)) addresses(1) = c_funloc(factorize)
    if (present(solve)) addresses(2) = c_funloc(solve)
    if (present(solve_adjoint)) addresses(3) = c_funloc(solve_adjoint)
    if (present(release)) addresses(4) = c_funloc(release)
  end function
end module
