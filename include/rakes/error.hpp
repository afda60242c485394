#pragma once

/// \file
/// The exceptions.

#include <stdexcept>

namespace rakes {

/// The base of rakes' own exceptions. A collective call throws one on every rank or on none.
/// Any other exception, such as std::bad_alloc, may be unknown to the other ranks.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The matrices, a file or the options are at fault. The message names the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

}  // namespace rakes
