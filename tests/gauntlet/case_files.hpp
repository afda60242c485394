// Saves a case, to be repeated with the program rakes.
#pragma once

#include <string>

#include "gauntlet/question.hpp"

namespace rakes::gauntlet {

/// Writes STEM_A.mtx, STEM_B.mtx unless B = I, the true values as STEM.eig, most wanted first, and
/// the command line as STEM.sh. Throws std::runtime_error if a file cannot be written.
void write_case(const std::string& stem, const Specimen& specimen, const Question& question);

}  // namespace rakes::gauntlet
