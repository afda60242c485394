// What is asked of a specimen.
#pragma once

#include <cstdint>
#include <rakes/options.hpp>
#include <string>

#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

struct Question {
  bool is_stability = false;
  Options options;
  /// Whether an InputError is a fair answer.
  bool may_be_refused = false;

  /// Rightmost for stability.
  Which which() const;
  /// The lower, the more wanted. Neither changes faster than z. A region is listed from the right.
  double key(Complex z) const;
  /// The command and the flags that ask it of the program.
  std::string command() const;
};

/// Odd seeds get Dense::never.
Question question_for(const Specimen& specimen, std::uint64_t seed);

/// The spectrum, most wanted first.
std::vector<TrueValue> most_wanted(const Specimen& specimen, const Question& question);

/// How far z lies inside the rectangle; negative outside.
double depth_in(const Rectangle& box, Complex z);

std::string in_words(Complex z);

}  // namespace rakes::gauntlet
