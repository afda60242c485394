#pragma once

#include <rakes/result.hpp>

#include "krylov/driver.hpp"

namespace rakes::analysis {

/// The verdict on an outcome of the stability question. Only a certificate makes it "stable".
Verdict verdict_on(const krylov::Outcome& outcome);

}  // namespace rakes::analysis
