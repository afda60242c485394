#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>

namespace rakes::shifted {
class KeptOrdering;
}

namespace rakes::api {

/// rakes::eigs() for one pencil of several.
Result eigs(const Pencil& pencil, const Options& options, shifted::KeptOrdering& ordering);

}  // namespace rakes::api
