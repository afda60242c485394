#include "certificate/certifier.hpp"

#include "tuning/tuning.hpp"

namespace rakes::certificate {

void Certifier::expand(const std::vector<std::optional<Complex>>& poles, Index capacity,
                       double roughness, const std::function<bool()>& goes_on) {
  while (lanes_.size() < poles.size()) add_lane(capacity);
  // One solve in each lane that takes part. False if none does.
  const auto round = [&](auto takes_part, auto right_hand_side, auto take) {
    std::vector<BlockProcess*> busy;
    std::vector<Complex> places;
    std::vector<space::Block> blocks;
    auto lane = lanes_.begin();
    for (const std::optional<Complex>& pole : poles) {
      BlockProcess& next = *lane++;
      if (!pole || !takes_part(next)) continue;
      busy.push_back(&next);
      places.push_back(*pole);
      blocks.push_back(right_hand_side(next, *pole));
    }
    blocks = cache_.solve(places, std::move(blocks), shifted::Side::plain, width, roughness);
    for (std::size_t i = 0; i < busy.size(); ++i) take(*busy[i], std::move(blocks[i]));
    return !busy.empty();
  };
  const auto step = [&] {
    return round(
        [&](BlockProcess& lane) {
          return !lane.is_invariant() && lane.relation().size() < capacity;
        },
        [](BlockProcess& lane, Complex pole) { return lane.right_hand_side(pole); },
        std::mem_fn(&BlockProcess::append));
  };
  try {
    while (step() && goes_on()) {
    }
    const double negligible = std::max(tuning::survey.negligible_error, std::sqrt(roughness));
    while (round([](BlockProcess& lane) { return lane.needs_probe(); },
                 [](BlockProcess& lane, Complex) { return lane.probe_right_hand_side(); },
                 [&](BlockProcess& lane, space::Block x) {
                   lane.continue_probe(std::move(x),
                                       pencil_.b_is_diagonal() ? region::infinity : negligible);
                 })) {
    }
  } catch (const shifted::SolveFailure&) {
    drop();
    throw;
  }
}

}  // namespace rakes::certificate
