! The rightmost eigenvalues of a pencil in compressed rows, and its verdict, on any ranks. The
! pencil is the Brusselator of examples/c/brusselator.h.
program eigs
  use, intrinsic :: iso_fortran_env, only: real64
  use mpi
  use rakes
  implicit none

  integer, parameter :: order = 1000
  real(real64), parameter :: width = 1.0_real64/(order/2 + 1)
  character(*), parameter :: verdicts(4) = [character(12) :: 'stable', 'unstable', 'marginal', &
                                            'inconclusive']
  integer :: rank, ranks, first, last, k, ierror
  integer, allocatable :: offsets(:), columns(:)
  real(real64), allocatable :: values(:)
  type(rakes_matrix) :: a, b
  type(rakes_options) :: options
  type(rakes_result) :: result
  type(rakes_summary) :: summary
  type(rakes_pair) :: pair

  call MPI_Init(ierror)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, ierror)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, ierror)
  first = order*rank/ranks + 1
  last = order*(rank + 1)/ranks

  call assemble_jacobian()
  call rakes_matrix_from_csr(MPI_COMM_WORLD, offsets, columns, values, a)
  call assemble_mass()
  call rakes_matrix_from_csr(MPI_COMM_WORLD, offsets, columns, values, b)

  call rakes_options_create(options)
  call rakes_options_set(options, 'nev', 4)
  call rakes_eigs(a, b, options, result)
  call rakes_result_summary(result, summary)
  do k = 1, int(summary%count)
    call rakes_result_pair(result, k, pair)
    if (rank == 0) print '(2f21.12)', pair%re, pair%im
  end do
  if (rank == 0) print '(a)', rakes_result_statement(result)
  call rakes_result_destroy(result)

  call rakes_stability(a, b, result=result)
  call rakes_result_summary(result, summary)
  if (rank == 0) print '(2a)', 'verdict: ', trim(verdicts(summary%verdict))

  call rakes_result_destroy(result)
  call rakes_options_destroy(options)
  call rakes_matrix_destroy(b)
  call rakes_matrix_destroy(a)
  call MPI_Finalize(ierror)

contains

  ! Odd rows are those of u, and even rows those of v. Repeated columns are summed.
  subroutine assemble_jacobian()
    real(real64), parameter :: a = 2, b = 5.45_real64
    real(real64), parameter :: reaction(2, 2) = reshape([b - 1, -b, a**2, -a**2], [2, 2])
    real(real64), parameter :: diffusion(2) = [0.008_real64, 0.004_real64]/width
    integer :: row, own, stencil(5)
    logical :: inside(5)
    offsets = [1]
    allocate (columns(0), values(0))
    do row = first, last
      own = 2 - mod(row, 2)
      stencil = [row - own + 1, row - own + 2, row - 2, row, row + 2]
      inside = stencil >= 1 .and. stencil <= order
      columns = [columns, pack(stencil, inside)]
      values = [values, pack([width*reaction(own, :), diffusion(own)*[1, -2, 1]], inside)]
      offsets = [offsets, size(columns) + 1]
    end do
  end subroutine

  subroutine assemble_mass()
    integer :: row
    offsets = [(row - first + 1, row=first, last + 1)]
    columns = [(row, row=first, last)]
    values = [(width, row=first, last)]
  end subroutine
end program
