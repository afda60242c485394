// What every bound function needs of the interpreter: arrays, the GIL, signals and exceptions.
// Arrays go through the buffer protocol, so that one build serves every release of NumPy.
#pragma once

#include <pybind11/complex.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <rakes/error.hpp>
#include <string>
#include <vector>

#include "space/clock.hpp"

// pybind11's types are hidden, so those that hold them must be too.
#pragma GCC visibility push(hidden)
namespace rakes::python {

namespace py = pybind11;

/// The memory of a contiguous, one-dimensional array.
class Array {
 public:
  explicit Array(const py::handle& array, bool is_writable = false)
      : info_(py::reinterpret_borrow<py::buffer>(array).request(is_writable)) {
    if (info_.ndim != 1 || (info_.size > 1 && info_.strides[0] != info_.itemsize)) {
      throw InputError("an array is not flat and contiguous");
    }
  }

  std::size_t size() const { return static_cast<std::size_t>(info_.size); }
  template <class T>
  bool holds() const {
    return static_cast<std::size_t>(info_.itemsize) == sizeof(T);
  }
  /// Throws unless there are `count` items of T's size.
  template <class T>
  T* items(std::size_t count) const {
    if (!holds<T>() || size() != count) throw InputError("an array has the wrong size or type");
    return static_cast<T*>(info_.ptr);
  }

 private:
  py::buffer_info info_;
};

/// For numpy.frombuffer.
template <class T>
py::bytearray bytes_of(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

/// Messages may quote any bytes of a file.
inline py::str text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

/// An object whose holders may be copied and destroyed without the GIL.
using Shared = std::shared_ptr<const py::object>;

inline Shared share(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) {
            const py::gil_scoped_acquire gil;
            delete held;
          }};
}

/// Runs the library without the GIL, and carries Python's exceptions around it: the library sees an
/// Error, which it passes to every rank, and the caller gets the original back.
class Excursion {
 public:
  void run(const std::function<void()>& work) {
    try {
      const py::gil_scoped_release released;
      work();
    } catch (const std::exception&) {
      if (!failure_) throw;
    }
    if (failure_) std::rethrow_exception(failure_);
  }

  /// For work within run() that needs Python.
  void call_back(const std::function<void()>& work) {
    const py::gil_scoped_acquire gil;
    try {
      work();
    } catch (const py::error_already_set& error) {
      if (!failure_) failure_ = std::current_exception();
      const std::string text = error.what();
      throw Error(text.substr(0, text.find("\n\nAt:")));
    }
  }

  /// Runs Python's signal handlers. True once one of them, or a callback, has raised.
  bool must_end() {
    // Beside a busy thread, each wait for the GIL takes 5 ms.
    constexpr std::chrono::milliseconds interval(100);
    if (!failure_ && Clock::now() - last_look_ >= interval) {
      const py::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0) failure_ = std::make_exception_ptr(py::error_already_set());
      last_look_ = Clock::now();
    }
    return static_cast<bool>(failure_);
  }

 private:
  std::exception_ptr failure_;
  Clock::time_point last_look_ = Clock::now();
};

}  // namespace rakes::python
#pragma GCC visibility pop
