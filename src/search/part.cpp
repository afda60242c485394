#include "search/part.hpp"

#include <algorithm>

#include "shifted/backends.hpp"

namespace rakes::search {

Part::Part(std::shared_ptr<space::ScaledPencil> pencil, Options options,
           const shifted::Hints& hints)
    : pencil_(std::move(pencil)),
      options_(std::move(options)),
      hints_(hints),
      bands_(problem::bands_of(*pencil_)) {
  // Given poles say where the wanted values are.
  if (!options_.poles.empty()) bands_ = {{bands_[band_of(options_.poles.front())].unit}};
  workspaces_.resize(bands_.size());
}

std::size_t Part::band_of(std::complex<double> value) const {
  const auto band = std::find_if(bands_.begin(), bands_.end() - 1,
                                 [&](const problem::Band& b) { return b.holds(std::abs(value)); });
  return static_cast<std::size_t>(band - bands_.begin());
}

bool Part::add_band_for(std::complex<double> place) {
  constexpr double least_ratio = 100;
  if (bands_.size() > 1 || !pencil_->has_entries() || pencil_->row_ratio() < least_ratio)
    return false;
  const double unit = pencil_of(0).unit();
  const std::vector<problem::Band> two =
      problem::two_bands(unit, unit * space::power_of_two_near(pencil_->row_ratio()));
  if (two.front().holds(std::abs(place))) return false;
  bands_ = two;
  workspaces_.resize(2);
  return true;
}

space::ScaledPencil& Part::pencil_of(std::size_t band) {
  std::shared_ptr<space::ScaledPencil>& pencil = workspaces_[band].pencil;
  if (!pencil && bands_.size() == 1 && bands_[band].unit == pencil_->unit()) pencil = pencil_;
  if (!pencil) {
    const Pencil& original = pencil_->original();
    pencil =
        std::make_shared<space::ScaledPencil>(original, space::merge(original), bands_[band].unit);
  }
  return *pencil;
}

shifted::FactorCache& Part::cache_of(std::size_t band) {
  for (std::size_t other = 0; other < workspaces_.size(); ++other) {
    if (other != band && workspaces_[other].cache) workspaces_[other].cache->forget_all();
  }
  std::unique_ptr<shifted::FactorCache>& cache = workspaces_[band].cache;
  if (!cache) {
    const space::ScaledPencil& pencil = pencil_of(band);
    cache = std::make_unique<shifted::FactorCache>(
        pencil, shifted::make_backend(pencil, options_, hints_), options_.cache_megabytes);
    cache->use_timers(options_.timers);
  }
  return *cache;
}

void Part::forget_factors() {
  for (const Workspace& workspace : workspaces_) {
    if (workspace.cache) workspace.cache->forget_all();
  }
}

void Part::add_work_to(Result& result) const {
  for (const auto& [pencil, cache] : workspaces_) {
    if (!cache) continue;
    result.counts.factorizations += cache->work().counts.factorizations;
    result.counts.block_solves += cache->work().counts.block_solves;
    result.counts.solves += cache->work().counts.solves;
    result.seconds.factorizations += cache->work().seconds.factorizations;
    result.seconds.solves += cache->work().seconds.solves;
    for (const auto pole : cache->history()) result.poles.push_back(pole * pencil->unit());
  }
}

}  // namespace rakes::search
