! The module rakes, on diag(-1, -2, ...) with 30 rows on each rank.
module diagonal
  use, intrinsic :: iso_c_binding
  use rakes
  implicit none

  integer, parameter :: rows = 30
  real(c_double) :: entries(rows)
  real(c_double) :: last_estimate = 0
  integer :: live_factors = 0

contains

  integer(c_int) function apply(context, n, x, y) bind(c)
    type(c_ptr), value :: context
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: y(n)
    y = entries*x
    apply = 0
  end function

  integer(c_int) function apply_complex(context, n, x, y) bind(c)
    type(c_ptr), value :: context
    integer(c_int64_t), value :: n
    complex(c_double_complex), intent(in) :: x(n)
    complex(c_double_complex), intent(out) :: y(n)
    y = entries*(1, 1)*x
    apply_complex = 0
  end function

  integer(c_int) function factorize(context, re, im, factors) bind(c)
    type(c_ptr), value :: context
    real(c_double), value :: re, im
    type(rakes_factors), intent(inout) :: factors
    complex(c_double_complex), pointer :: pole
    allocate (pole, source=cmplx(re, im, c_double))
    factors%data = c_loc(pole)
    if (minval(abs(entries - pole)) < 1e-14_c_double) factors%is_singular = 1
    live_factors = live_factors + 1
    factorize = 0
  end function

  integer(c_int) function solve(context, data, n, scalar, rhs, x) bind(c)
    type(c_ptr), value :: context, data
    integer(c_int64_t), value :: n
    integer(c_int), value :: scalar
    real(c_double), intent(in) :: rhs(scalar, n)
    real(c_double), intent(inout) :: x(scalar, n)
    complex(c_double_complex), pointer :: pole
    complex(c_double_complex) :: z(n)
    call c_f_pointer(data, pole)
    z = rhs(1, :)
    if (scalar == RAKES_COMPLEX) z = cmplx(rhs(1, :), rhs(2, :), c_double)
    z = z/(entries - pole)
    x(1, :) = real(z)
    if (scalar == RAKES_COMPLEX) x(2, :) = aimag(z)
    solve = 0
  end function

  subroutine release(context, data) bind(c)
    type(c_ptr), value :: context, data
    complex(c_double_complex), pointer :: pole
    call c_f_pointer(data, pole)
    deallocate (pole)
    live_factors = live_factors - 1
  end subroutine

  ! Returns what the context holds.
  integer(c_int) function monitor(context, progress) bind(c)
    type(c_ptr), value :: context
    type(rakes_progress), intent(in) :: progress
    type(rakes_estimate), pointer :: wanted(:)
    integer(c_int), pointer :: code
    if (progress%wanted_count > 0) then
      call c_f_pointer(progress%wanted, wanted, [progress%wanted_count])
      last_estimate = wanted(1)%re
    end if
    call c_f_pointer(context, code)
    monitor = code
  end function
end module

program module_test
  use mpi
  use diagonal
  implicit none

  integer :: rank, ranks, stat, i, offsets(rows + 1), columns(rows)
  type(rakes_matrix) :: a, other
  type(rakes_options) :: options
  type(rakes_result) :: result

  call rakes_options_create(options)
  if (command_argument_count() > 0) call rakes_options_set(options, 'nevv', 2)
  call rakes_matrix_from_csr(MPI_COMM_WORLD, [1, 2], [1], [1d0], a, stat=stat)
  call expect(stat == RAKES_ERROR_STATE, 'a matrix needs MPI')

  call MPI_Init(stat)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, stat)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, stat)
  offsets = [(i, i=1, rows + 1)]
  columns = rank*rows + offsets(:rows)
  entries = -columns
  call rakes_matrix_from_csr(MPI_COMM_WORLD, offsets, columns, entries, a)
  call rakes_options_set(options, 'nev     ', 2)

  call reads_results()
  call takes_each_kind_of_matrix()
  call calls_back()
  call refuses_bad_input()

  call rakes_options_destroy(options)
  call rakes_matrix_destroy(a)
  call rakes_matrix_destroy(a)
  call MPI_Finalize(stat)

contains

  subroutine expect(holds, claim)
    logical, intent(in) :: holds
    character(*), intent(in) :: claim
    if (holds) return
    print '(4a)', 'FAILED: ', claim, '; the last error is: ', rakes_last_error()
    error stop 1
  end subroutine

  subroutine expect_refusal(words)
    character(*), intent(in) :: words
    call expect(stat == RAKES_ERROR_INPUT, words)
    call expect(index(rakes_last_error(), words) > 0, words)
  end subroutine

  subroutine expect_first(matrix, value, claim)
    type(rakes_matrix), intent(in) :: matrix
    complex(c_double_complex), intent(in) :: value
    character(*), intent(in) :: claim
    type(rakes_pair) :: pair
    call rakes_eigs(matrix, options=options, result=result)
    call rakes_result_pair(result, 1, pair)
    call expect(abs(cmplx(pair%re, pair%im, c_double) - value) < 1d-9, claim)
    call rakes_result_destroy(result)
  end subroutine

  subroutine reads_results()
    type(rakes_summary) :: summary
    type(rakes_pair) :: pair
    complex(c_double_complex) :: x(rows), y(rows)
    call rakes_options_set(options, 'left', .true.)
    call rakes_options_set(options, 'radius', 500d0)
    call rakes_eigs(a, options=options, result=result)
    call rakes_result_summary(result, summary)
    call expect(summary%count == 2 .and. summary%size == rows*ranks .and. summary%rows == rows, &
                'the sizes')
    call expect(summary%is_converged == 1 .and. summary%is_certified == 1 .and. &
                summary%verdict == RAKES_NO_VERDICT, 'the flags')
    call expect(abs(summary%region%radius - 500) < 1d-9, 'the radius')
    call rakes_result_pair(result, 2, pair)
    call expect(abs(pair%re + 2) < 1d-9 .and. pair%condition >= 1, 'the second pair')
    call rakes_result_vector(result, 2, x)
    call rakes_result_left_vector(result, 2, y)
    call expect(all(abs(abs(x*y) - merge(1, 0, columns == 2)) < 1d-9), 'its vectors')
    call expect(index(rakes_result_statement(result), 'Certified') == 1, 'the statement')
    call expect(rakes_result_warning(result, 0) == '', 'no warning has the index 0')

    call rakes_result_pair(result, 0, pair, stat)
    call expect_refusal('out of range')
    call rakes_result_vector(result, 1, x(2:), stat)
    call expect_refusal('the array has 29')
    call rakes_options_set(options, 'left', .false.)
    call rakes_options_unset(options, 'radius')
    call rakes_options_set_warm_start(options, result)
    call rakes_result_destroy(result)
    call expect_first(a, (-1d0, 0d0), 'a warm start')
    call rakes_options_set_warm_start(options, result)
  end subroutine

  subroutine takes_each_kind_of_matrix()
    call rakes_matrix_from_csr(MPI_COMM_WORLD, int(offsets - 1, c_int64_t), &
                               int(columns - 1, c_int64_t), entries*(1, 2), other, base=0)
    call rakes_options_set(options, 'target', (-3.1d0, -6d0))
    call expect_first(other, (-3d0, -6d0), 'complex entries with long indices from 0')
    call rakes_options_unset(options, 'target')
    call rakes_matrix_destroy(other)

    call rakes_matrix_from_complex_operator(MPI_COMM_WORLD, rows, apply_complex, other)
    call rakes_options_set_solver_parameter(options, 'Prec Type', 'None')
    call expect_first(other, (-1d0, -1d0), 'a complex operator')
    call rakes_options_set_solver_parameter(options, 'Prec Type')
    call rakes_matrix_destroy(other)
  end subroutine

  subroutine calls_back()
    integer(c_int), target :: code
    code = 0
    call rakes_matrix_from_operator(MPI_COMM_WORLD, rows, apply, other)
    call rakes_options_set_shifted_solver(options, factorize, solve, release=release)
    call rakes_options_set_monitor(options, monitor, c_loc(code))
    call expect_first(other, (-1d0, 0d0), 'an operator with a solver')
    call expect(abs(last_estimate + 1) < 1d-9, 'the monitor sees the answer')
    if (rank == ranks - 1) code = 7
    call rakes_eigs(other, options=options, result=result, stat=stat)
    call expect(stat == RAKES_ERROR_CALLBACK, 'a failure on one rank reaches all')
    call expect(live_factors == 0, 'all factors are released')
    call rakes_options_set_monitor(options)
    call rakes_options_set_shifted_solver(options)
    call rakes_matrix_destroy(other)
  end subroutine

  subroutine refuses_bad_input()
    type(rakes_options) :: never_made
    call rakes_matrix_from_csr(MPI_COMM_WORLD, offsets, columns, entries(2:), other, stat=stat)
    call expect_refusal('ask for 30 entries')
    call rakes_matrix_from_csr(MPI_COMM_WORLD, offsets, columns - 1, entries, other, stat=stat)
    call expect_refusal('row 1 has the column 0')
    call rakes_eigs(a, other, result=result, stat=stat)
    call expect_refusal("'b' holds no matrix")
    call rakes_stability(a, options=never_made, result=result, stat=stat)
    call expect_refusal('rakes_options_create')
    call rakes_options_set(options, 'which', 'best', stat)
    call expect_refusal("'best' is not one of")
    call rakes_options_set_start_vectors(options, reshape(entries(2:), [rows - 1, 1]))
    call rakes_eigs(a, options=options, result=result, stat=stat)
    call expect_refusal('a start vector has 29 entries')
  end subroutine
end program
