// The options that a checkpoint is bound to.
#pragma once

#include <rakes/options.hpp>

#include "space/archive.hpp"

namespace rakes::control {

/// Saves them, or loads them and throws InputError, naming the option, if one differs.
void persist_question(space::Archive& archive, const Options& options, bool is_stability);

}  // namespace rakes::control
