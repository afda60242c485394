#include "shifted/factor_cache.hpp"

#include <algorithm>
#include <rakes/error.hpp>

#include "space/memory.hpp"

namespace rakes::shifted {
namespace {

/// The rest is left to the basis, the matrices and the calling program.
constexpr double share_of_memory = 0.4;
/// Each MUMPS instance holds communicators, of which MPI has a limited number.
constexpr std::size_t most_entries = 64;

}  // namespace

FactorCache::FactorCache(const space::ScaledPencil& pencil, std::unique_ptr<DirectSolver> solver,
                         std::optional<double> budget)
    : pencil_(pencil),
      solver_(std::move(solver)),
      budget_(budget ? *budget : share_of_memory * space::megabytes_per_rank(pencil.comm())) {}

Complex FactorCache::canonical(Complex pole) const {
  if (std::isinf(std::abs(pole))) return infinite_pole;
  return pencil_.is_real() && pole.imag() < 0 ? std::conj(pole) : pole;
}

void FactorCache::make_room(Complex pole) {
  const auto size_at = [&](const Entry& entry) {
    const bool only_new_is_complex =
        pencil_.is_real() && entry.pole.imag() == 0 && pole.imag() != 0;
    return entry.factors.size().megabytes * (only_new_is_complex ? 2 : 1);
  };
  while (!entries_.empty()) {
    double needed = size_at(entries_.front());
    for (const Entry& entry : entries_) needed += entry.factors.size().megabytes;
    if (needed <= budget_ && entries_.size() < most_entries) return;
    entries_.pop_back();
  }
}

bool FactorCache::prepare(Complex pole) {
  pole = canonical(pole);
  const auto cached = std::find_if(entries_.begin(), entries_.end(),
                                   [&](const Entry& entry) { return entry.pole == pole; });
  if (cached != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, cached);
    return true;
  }
  make_room(pole);
  auto factors = CheckedFactors::compute(pencil_, *solver_, Pole(pole), work_);
  if (!factors) return false;
  latest_size_ = factors->size();
  backward_error_ = std::max(backward_error_, factors->backward_error());
  entries_.push_front({pole, std::move(*factors)});
  return true;
}

space::Block FactorCache::solve(Complex pole, const space::Block& rhs) {
  if (!prepare(pole)) throw Error("the shifted matrix is singular");
  CheckedFactors& factors = entries_.front().factors;
  if (canonical(pole).imag() * pole.imag() >= 0) return factors.solve(rhs, work_);
  space::Block mirrored = rhs.copy(rhs.columns());
  mirrored.conjugate();
  space::Block x = factors.solve(mirrored, work_);
  x.conjugate();
  return x;
}

void FactorCache::forget(Complex pole) {
  entries_.remove_if([&](const Entry& entry) { return entry.pole == canonical(pole); });
}

std::vector<Complex> FactorCache::poles() const {
  std::vector<Complex> poles(entries_.size());
  std::transform(entries_.begin(), entries_.end(), poles.begin(),
                 [](const Entry& entry) { return entry.pole; });
  return poles;
}

}  // namespace rakes::shifted
