// The border with C: exceptions become codes on the way out, and codes exceptions on the way in.
#pragma once

#include <rakes.h>

#include <cfenv>
#include <rakes/error.hpp>

namespace rakes::c {

/// MPI or Kokkos is not there to be used.
class StateError : public Error {
 public:
  using Error::Error;
};

/// The code for the exception that is being handled. Keeps its message for rakes_last_error().
int code_of_exception() noexcept;

/// The body of each function of rakes.h that can fail. Fortran codes often trap floating-point
/// exceptions, while rakes computes with infinities, so the caller's traps and flags are set aside.
template <class Work>
int guarded(const Work& work) noexcept {
  std::fenv_t environment;
  std::feholdexcept(&environment);
  int code = RAKES_OK;
  try {
    work();
  } catch (...) {
    code = code_of_exception();
  }
  std::fesetenv(&environment);
  return code;
}

/// Throws an Error that leaves as RAKES_ERROR_CALLBACK, unless the callback's code is 0.
void check_callback(const char* name, int code);

[[noreturn]] void refuse_null(const char* name);

/// What an argument points to. Throws InputError if it is null.
template <class T>
T& required(T* pointer, const char* name) {
  if (pointer == nullptr) refuse_null(name);
  return *pointer;
}

/// Throws InputError unless it is RAKES_REAL or RAKES_COMPLEX.
void check_scalar(int scalar);

}  // namespace rakes::c

/// For the Fortran module's own checks: keeps the message, and returns RAKES_ERROR_INPUT.
extern "C" int rakes_fortran_refuse(const char* message);
