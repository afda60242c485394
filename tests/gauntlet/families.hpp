// The kinds of pencil in the gauntlet. docs/contributing.md describes them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

std::vector<std::string> family_names();

/// Seeds 2k and 2k + 1 share a family, and the families take turns. The maps have the seeds
/// from 10^9 on, and the polynomials those from twice that.
std::string family_of(std::uint64_t seed);

/// Without a size, the seed chooses it. The order of the pencil is near the size.
/// Throws std::invalid_argument for an unknown family.
Specimen generate(const std::string& family, std::uint64_t seed, std::optional<Index> size = {});

}  // namespace rakes::gauntlet
