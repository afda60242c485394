// From the user's pencil to an audited result. Every front end goes this way.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>

#include "shifted/hints.hpp"

namespace rakes::search {

enum class Aim {
  values,
  values_for_verdict,  ///< the caller selects them, and reads its own verdict from them
  verdict,
};

/// Collective. Takes validated options. The verdict means something only if it is the aim.
StabilityResult answer(const Pencil& pencil, const Options& options, Aim aim,
                       const shifted::Hints& hints = {});

}  // namespace rakes::search
