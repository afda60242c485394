// Holds every claim in an answer to the known spectrum. It shares no code with the solver.
// docs/contributing.md lists the claims and what each is allowed.
#pragma once

#include <string>

#include "gauntlet/answer.hpp"
#include "gauntlet/question.hpp"

namespace rakes::gauntlet {

struct Judgement {
  /// The false claims, as "kind: what is wrong".
  std::vector<std::string> faults;
  /// Set if a true error exceeds ten times `error`.
  std::string understated_error;
  /// True of the answer, and no fault.
  std::string remark;
  /// With a verdict, if one was asked for.
  bool is_certified = false;
  /// For each simple value, `error` over the true error, or over one rounding if that is more.
  std::vector<double> error_ratios;
};

Judgement judge(const Specimen& specimen, const Question& question, const Answer& answer);

}  // namespace rakes::gauntlet
