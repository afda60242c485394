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
  /// Whether the verdict is that on a map, and whether A is then given as an operator.
  bool is_discrete = false;
  bool is_matrix_free = false;

  /// How far z lies on the unstable side of the axis or the circle.
  double growth(Complex z) const { return is_discrete ? std::abs(z) - 1 : z.real(); }
  /// Rightmost for stability, or largest if it is discrete.
  Which which() const;
  /// The lower, the more wanted. Neither changes faster than z. A region is listed from the right.
  double key(Complex z) const;
  /// The command and the flags that ask it of the program.
  std::string command() const;
};

/// Odd seeds get Dense::never, and most of their maps with B = I are matrix-free.
Question question_for(const Specimen& specimen, std::uint64_t seed);

/// The spectrum, most wanted first.
std::vector<TrueValue> most_wanted(const Specimen& specimen, const Question& question);

/// How far z lies inside the rectangle; negative outside.
double depth_in(const Rectangle& box, Complex z);

std::string in_words(Complex z);

}  // namespace rakes::gauntlet
