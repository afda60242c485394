#include "c/guard.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <new>
#include <string_view>

namespace rakes::c {
namespace {

/// Of a fixed size, since the error may be that memory has run out.
thread_local std::array<char, 2048> last_error{};

/// Only the message of an exception reaches the other ranks, so these words tell its kind.
constexpr std::string_view callback_words = "the callback '";

int keep(int code, const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s", message);
  return code;
}

}  // namespace

int code_of_exception() noexcept {
  try {
    throw;
  } catch (const StateError& error) {
    return keep(RAKES_ERROR_STATE, error.what());
  } catch (const InputError& error) {
    return keep(RAKES_ERROR_INPUT, error.what());
  } catch (const Error& error) {
    const bool is_callback = std::string_view(error.what()).rfind(callback_words, 0) == 0;
    return keep(is_callback ? RAKES_ERROR_CALLBACK : RAKES_ERROR_FAILURE, error.what());
  } catch (const std::bad_alloc&) {
    return keep(RAKES_ERROR_LOCAL, "out of memory");
  } catch (const std::exception& error) {
    return keep(RAKES_ERROR_LOCAL, error.what());
  } catch (...) {
    return keep(RAKES_ERROR_LOCAL, "an exception of unknown type");
  }
}

void check_callback(const char* name, int code) {
  if (code != 0) throw Error(fmt::format("{}{}' returned {}", callback_words, name, code));
}

void refuse_null(const char* name) { throw InputError(fmt::format("'{}' is NULL", name)); }

void check_scalar(int scalar) {
  if (scalar != RAKES_REAL && scalar != RAKES_COMPLEX) {
    throw InputError(
        fmt::format("'scalar' must be RAKES_REAL or RAKES_COMPLEX, but it is {}", scalar));
  }
}

}  // namespace rakes::c

const char* rakes_last_error() { return rakes::c::last_error.data(); }

int rakes_fortran_refuse(const char* message) { return rakes::c::keep(RAKES_ERROR_INPUT, message); }
