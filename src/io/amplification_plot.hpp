// Gains, growth and pseudospectra as whole SVG documents, for any result. Not collective.
#pragma once

#include <optional>
#include <rakes/amplification.hpp>
#include <string>

#include "io/amplification_json.hpp"

namespace rakes::io {

/// Any bytes. They are not drawn.
struct Caption {
  std::string title;
  std::string description;
};

std::string amplification_svg(const ResolventResult& result, const Caption& caption);
std::string amplification_svg(const GrowthResult& result, const Caption& caption);
std::string amplification_svg(const PseudospectrumResult& result, const Caption& caption,
                              const std::optional<RegionValues>& eigenvalues);

}  // namespace rakes::io
