// A sweep as a picture: growth rates and frequencies along the parameter. Not collective.
#pragma once

#include <rakes/sweep.hpp>
#include <string>

namespace rakes::io {

/// A whole SVG document, for any sweep: an empty one too. The title may be any bytes, and is not
/// drawn.
std::string sweep_svg(const SweepResult& sweep, const std::string& title);

}  // namespace rakes::io
