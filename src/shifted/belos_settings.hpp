// Options::solver_parameters, read and checked. docs/trilinos.md describes the keys.
#pragma once

#include <Teuchos_ParameterList.hpp>
#include <optional>
#include <string>
#include <vector>

namespace rakes::shifted {

enum class Preconditioner {
  automatic,  ///< the user's, or else Ifpack2 if there are entries, or else a polynomial
  ifpack2,
  polynomial,
  none,
};

struct BelosSettings {
  std::optional<double> backward_error;
  int most_iterations = 2000;
  std::optional<int> cycle_length;
  int verbosity = 0;
  Preconditioner preconditioner = Preconditioner::automatic;
  std::optional<int> degree;
  std::string ifpack2_type = "RILUK";
  Teuchos::ParameterList ifpack2;

  /// Whether the Ifpack2 type is one that ignores unknown keys.
  bool is_incomplete_lu() const { return ifpack2_type == "RILUK" || ifpack2_type == "ILUT"; }
};

std::vector<std::string> belos_keys();

/// Throws InputError for a value of the wrong type or range. Unknown keys are not looked at.
BelosSettings read_belos_settings(const Teuchos::RCP<const Teuchos::ParameterList>& list);

}  // namespace rakes::shifted
