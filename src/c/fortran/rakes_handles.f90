! What the parts of the module rakes share: the handles, strings, and how an error is reported.
module rakes_handles
  use, intrinsic :: iso_fortran_env, only: error_unit
  use rakes_bindings
  implicit none

  integer, parameter :: long = c_int64_t

  type :: rakes_matrix
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: rakes_options
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: rakes_result
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  ! A copy of a string of C; empty for a null pointer.
  function rakes_string(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    if (.not. c_associated(pointer)) then
      text = ''
      return
    end if
    call c_f_pointer(pointer, letters, [c_strlen(pointer)])
    allocate (character(size(letters)) :: text)
    do i = 1, size(letters)
      text(i:i) = letters(i)
    end do
  end function

  pure function c_string(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: c_string
    c_string = trim(text)//c_null_char
  end function

  type(c_ptr) function or_null(context)
    type(c_ptr), intent(in), optional :: context
    or_null = c_null_ptr
    if (present(context)) or_null = context
  end function

  ! As with allocate, an error that the caller does not ask to see ends the program.
  subroutine report(code, stat)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    if (present(stat)) then
      stat = code
    else if (code /= RAKES_OK) then
      write (error_unit, '(2a)') 'rakes: ', rakes_string(c_last_error())
      flush (error_unit)
      error stop 1
    end if
  end subroutine
end module
