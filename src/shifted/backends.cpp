#include "shifted/backends.hpp"

#include <fmt/format.h>

#include <Teuchos_ParameterList.hpp>
#include <algorithm>
#include <cctype>
#include <rakes/error.hpp>

#include "shifted/direct_backend.hpp"
#include "shifted/iterative_backends.hpp"

namespace rakes::shifted {
namespace {

std::string lower_case(std::string name) {
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return name;
}

}  // namespace

bool is_direct(const Options& options, bool has_entries) {
  const bool wants_belos = options.solver.empty() ? options.preconditioner || !has_entries
                                                  : lower_case(options.solver) == "belos";
  return !options.shifted_solver && !wants_belos;
}

std::unique_ptr<Backend> make_backend(const space::ScaledPencil& pencil, const Options& options,
                                      const Hints& hints) {
  const bool has_parameters =
      !options.solver_parameters.is_null() && options.solver_parameters->numParams() > 0;
  const std::string solver = lower_case(options.solver);
  if (is_direct(options, pencil.has_entries())) {
    if (!pencil.has_entries()) {
      throw InputError(fmt::format(
          "the solver '{}' needs the entries of A and B, but the pencil is matrix-free: use belos",
          options.solver));
    }
    if (options.preconditioner || has_parameters) {
      throw InputError("a preconditioner and solver parameters go with the solver belos only");
    }
    const bool stays_at_target = options.target && !options.certify && !options.region;
    const bool has_one_pole = options.poles.empty() ? stays_at_target : options.poles.size() == 1;
    return make_direct_backend(
        pencil,
        {solver, options.threads.value_or(1), has_one_pole, hints.ordering, hints.is_companion},
        options.pole_groups);
  }

  if (options.pole_groups.value_or(1) > 1) {
    throw InputError("pole-groups goes with rakes' own direct solvers only");
  }
  if (options.left && !space::has_transposes(pencil.original())) {
    throw InputError(
        "left eigenvectors need products with the transposes of A and B, but hasTransposeApply() "
        "of a matrix-free operator is false");
  }
  if (!options.shifted_solver) return make_belos_backend(pencil, options);
  if (!options.solver.empty() || options.preconditioner || has_parameters) {
    throw InputError(
        "a shifted solver replaces the solver, its parameters and the preconditioner: give none of "
        "those with it");
  }
  return make_user_backend(pencil, options);
}

}  // namespace rakes::shifted
