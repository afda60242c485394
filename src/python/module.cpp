// The module rakes._core. It is private to the package, whose Python files check and convert the
// arguments; rakes/_core.pyi describes it.
#include <rakes/dense.hpp>

#include "api/option_table.hpp"
#include "cli/pole_strategy.hpp"
#include "io/matrix_file.hpp"
#include "python/amplification.hpp"
#include "python/interpreter.hpp"
#include "python/runtime.hpp"
#include "python/solver.hpp"
#include "space/assembly.hpp"

namespace rakes::python {
namespace {

using namespace py::literals;

py::list options() {
  py::list table;
  for (const api::OptionSpec& spec : api::option_table()) {
    table.append(py::make_tuple(spec.name, !spec.value_name.empty(), spec.selects));
  }
  return table;
}

io::Storage storage_of(const std::optional<std::string>& word, const std::string& keyword) {
  return {word ? std::optional(io::parse_symmetry(*word)) : std::nullopt, keyword};
}

/// A path, its storage if the caller has named one, and the keyword with which to name it.
using File = std::tuple<std::string, std::optional<std::string>, std::string>;

py::tuple read(const File& a, const std::optional<File>& b, std::optional<int> handle) {
  const Session session(handle);
  const space::Comm comm = session.comm();
  io::PencilStorage storage{storage_of(std::get<1>(a), std::get<2>(a))};
  if (b) storage.b = storage_of(std::get<1>(*b), std::get<2>(*b));
  std::vector<std::string> doubts;
  std::vector<space::Triplets> shares;
  Excursion().run([&] {
    io::ReadHooks hooks;
    hooks.warn = [&](const std::string& text) { doubts.push_back(text); };
    const auto b_path = b ? std::optional(std::get<0>(*b)) : std::nullopt;
    const Pencil pencil = io::read_pencil(comm, std::get<0>(a), b_path, hooks, storage);
    shares.push_back(space::local_triplets(pencil.a()));
    if (b) shares.push_back(space::local_triplets(pencil.b()));
  });
  py::list matrices;
  for (space::Triplets& held : shares) {
    const space::Triplets share = std::move(held);
    matrices.append(py::dict(
        "order"_a = share.size, "first"_a = space::first_row(share.size, comm.size(), comm.rank()),
        "end"_a = space::first_row(share.size, comm.size(), comm.rank() + 1),
        "rows"_a = bytes_of(share.rows), "columns"_a = bytes_of(share.columns),
        "real"_a = bytes_of(share.real),
        "imag"_a = share.is_complex ? py::object(bytes_of(share.imag)) : py::none()));
  }
  py::list warnings;
  for (const std::string& doubt : doubts) warnings.append(text_of(doubt));
  return py::make_tuple(matrices, warnings);
}

/// Empty for None.
template <class T>
dense::MatrixView<T> square(const py::handle& array, dense::Index order) {
  if (array.is_none()) return {};
  return {Array(array, true).items<T>(static_cast<std::size_t>(order * order)), order, order};
}

template <class T>
py::dict schur(const py::dict& arrays, dense::Index order, dense::SchurOptions options) {
  const dense::Pair<T> pair{square<T>(arrays["S"], order), square<T>(arrays["T"], order),
                            square<T>(arrays["Q"], order), square<T>(arrays["Z"], order)};
  const auto right = square<dense::Complex>(arrays["right"], order);
  const auto left = square<dense::Complex>(arrays["left"], order);
  Excursion excursion;
  options.monitor = [&] {
    if (excursion.must_end()) throw Error("interrupted");
  };
  dense::SchurReport report;
  excursion.run([&] {
    report = dense::schur(pair, options);
    if (report.status != dense::Status::converged) return;
    if (!right.empty()) dense::right_eigenvectors(pair, right);
    if (!left.empty()) dense::left_eigenvectors(pair, left);
  });
  std::vector<dense::Complex> ratios;
  for (const dense::Ratio& ratio : report.eigenvalues) {
    ratios.insert(ratios.end(), {ratio.alpha, ratio.beta, ratio.value()});
  }
  return py::dict("ratios"_a = bytes_of(ratios), "unconverged"_a = report.unconverged,
                  "is_singular"_a = report.status == dense::Status::singular_pair,
                  "iterations"_a = report.iterations);
}

py::dict qz(const py::dict& arrays, dense::Index order, const std::string& pole_strategy,
            int max_iterations) {
  dense::SchurOptions options;
  options.poles = cli::pole_strategy("pole_strategy", pole_strategy);
  options.max_iterations_per_eigenvalue = max_iterations;
  return Array(arrays["S"]).holds<double>() ? schur<double>(arrays, order, options)
                                            : schur<dense::Complex>(arrays, order, options);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
void translate(std::exception_ptr failure) {
  try {
    if (failure) std::rethrow_exception(failure);
  } catch (const Error& error) {
    const bool is_input_error = dynamic_cast<const InputError*>(&error) != nullptr;
    const py::object type =
        py::module_::import("rakes._errors").attr(is_input_error ? "InputError" : "Error");
    PyErr_SetObject(type.ptr(), text_of(error.what()).ptr());
  }
}

}  // namespace
}  // namespace rakes::python

PYBIND11_MODULE(_core, module) {
  namespace python = rakes::python;
  pybind11::register_local_exception_translator(python::translate);
  // Not atexit.register: objects that die with the interpreter may still need MPI.
  Py_AtExit(python::finish);
  module.attr("version") = RAKES_VERSION;
  module.def("mpi_library", python::mpi_library);
  module.def("options", python::options);
  module.def("eigs", python::eigs);
  module.def("stability", python::stability);
  module.def("discrete_stability", python::discrete_stability);
  module.def("sweep", python::sweep);
  module.def("resolvent", python::resolvent);
  module.def("growth", python::growth);
  module.def("pseudospectrum", python::pseudospectrum);
  module.def("read", python::read);
  module.def("qz", python::qz);
}
