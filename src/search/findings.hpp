// The evidence of a search, with the vector behind each value.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "claim/claim.hpp"
#include "search/part.hpp"

namespace rakes::search {

/// Collective. Makes the pair for one of the values of a search.
using PairMaker = std::function<Eigenpair(std::size_t)>;

/// Where a value came from.
struct Source {
  Part* part = nullptr;
  /// An eigenpair of the part's pencil. If it is null, the maker can give it, if there is one.
  std::shared_ptr<const Eigenpair> pair = nullptr;
  std::shared_ptr<const PairMaker> maker = nullptr;
  std::size_t index = 0;
  /// Whether its error is that of a cluster.
  bool is_clustered = false;
  /// Whether it has had a factorisation of its own.
  bool is_sharpened = false;
};

struct Findings {
  claim::Evidence evidence;
  /// One for each value.
  std::vector<Source> sources;

  void add(const claim::Value& value, Source source);
  /// Adds the findings on another part of the spectrum.
  void join(const Findings& other);
  /// Collective. For a value that has a vector.
  const Eigenpair& pair(std::size_t i);
};

/// Of a search, out to this radius, that was stopped before it had any.
Findings interrupted(double radius = claim::infinity);

}  // namespace rakes::search
