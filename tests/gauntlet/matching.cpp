#include "gauntlet/matching.hpp"

namespace rakes::gauntlet {
namespace {

struct Matching {
  std::vector<std::vector<Index>> candidates;
  std::vector<std::optional<Index>> holder;
  std::vector<bool> was_tried;

  bool place(Index seeker) {
    for (const Index partner : candidates[seeker]) {
      if (was_tried[partner]) continue;
      was_tried[partner] = true;
      const std::optional<Index> rival = holder[partner];
      if (!rival || place(*rival)) {
        holder[partner] = seeker;
        return true;
      }
    }
    return false;
  }
};

}  // namespace

std::optional<Index> unmatched(Index seekers, Index partners,
                               const std::function<bool(Index, Index)>& fits) {
  Matching matching;
  matching.candidates.resize(seekers);
  matching.holder.resize(partners);
  for (Index seeker = 0; seeker < seekers; ++seeker) {
    for (Index partner = 0; partner < partners; ++partner) {
      if (fits(seeker, partner)) matching.candidates[seeker].push_back(partner);
    }
    matching.was_tried.assign(partners, false);
    if (!matching.place(seeker)) return seeker;
  }
  return std::nullopt;
}

}  // namespace rakes::gauntlet
