// Values to and from rank 0, with the rows numbered rank after rank. All of it is collective.
#pragma once

#include <cstdint>
#include <vector>

#include "space/merged_pencil.hpp"

namespace rakes::space {

/// The values of all ranks, in their order. Empty on the others. Throws Error for more than 2^31.
std::vector<double> gather(const Comm& comm, const std::vector<double>& values);
/// The values for the owned rows, from those for all rows.
std::vector<double> scatter(const Layout& layout, const std::vector<double>& values);

/// The compressed rows of a whole pattern. Empty on the other ranks.
struct GatheredPattern {
  std::vector<std::size_t> offsets{0};
  std::vector<std::uint32_t> columns;
};
GatheredPattern gather_pattern(const MergedPencil& entries);

}  // namespace rakes::space
