#pragma once

#include <stdexcept>

namespace rakes {

/// The base of every exception that rakes throws. A collective call throws on every rank.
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
