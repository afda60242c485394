#include "shifted/factor_cache.hpp"

#include <algorithm>
#include <numeric>
#include <rakes/error.hpp>

#include "space/memory.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// The rest is left to the basis, the matrices and the calling program.
constexpr double share_of_memory = 0.4;
/// Each MUMPS instance holds communicators, of which MPI has a limited number.
constexpr std::size_t most_entries = 64;

bool contains(const std::vector<Complex>& poles, Complex pole) {
  return std::find(poles.begin(), poles.end(), pole) != poles.end();
}

void erase(std::vector<Complex>& poles, Complex pole) {
  poles.erase(std::remove(poles.begin(), poles.end(), pole), poles.end());
}

}  // namespace

FactorCache::FactorCache(const space::ScaledPencil& pencil, std::unique_ptr<Backend> backend,
                         std::optional<double> budget)
    : pencil_is_real_(pencil.is_real()),
      dispatcher_(pencil.comm(), std::move(backend)),
      budget_(budget ? *budget : share_of_memory * space::megabytes_per_rank(pencil.comm())) {}

Complex FactorCache::canonical(Complex pole) const {
  if (std::isinf(std::abs(pole))) return infinite_pole;
  return pencil_is_real_ && pole.imag() < 0 ? std::conj(pole) : pole;
}

std::optional<std::size_t> FactorCache::group_of(Complex pole) const {
  for (const Entry& entry : entries_) {
    if (entry.pole == canonical(pole)) return entry.solver.group;
  }
  return std::nullopt;
}

FactorCache::Entry* FactorCache::touch(Complex pole) {
  const auto cached = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.pole == canonical(pole);
  });
  if (cached == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, cached);
  return &entries_.front();
}

void FactorCache::make_room(Complex pole, std::size_t group) {
  for (;;) {
    std::vector<std::list<Entry>::iterator> held;
    for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
      if (entry->solver.group == group) held.push_back(entry);
    }
    if (held.empty()) return;
    const bool only_new_is_complex =
        pencil_is_real_ && held.front()->pole.imag() == 0 && pole.imag() != 0;
    double needed = held.front()->solver.quality.size.megabytes * (only_new_is_complex ? 2 : 1);
    for (const auto& entry : held) needed += entry->solver.quality.size.megabytes;
    if (needed <= budget_ && held.size() < most_entries) return;
    entries_.erase(held.back());
  }
}

void FactorCache::note(const Quality& quality) {
  latest_size_ = quality.size;
  latest_effort_ = quality.effort;
  backward_error_ = std::max(backward_error_, quality.backward_error);
}

// A new pole goes to the group that has been idle for longest, to work beside the busy ones.
std::vector<std::size_t> FactorCache::next_groups() const {
  std::vector<std::size_t> order(groups());
  std::iota(order.begin(), order.end(), std::size_t{0});
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    const auto busy = std::find(order.begin(), order.end(), entry->solver.group);
    std::rotate(busy, busy + 1, order.end());
  }
  return order;
}

void FactorCache::factorize(const std::vector<Complex>& poles) {
  const std::vector<std::size_t> order = next_groups();
  std::vector<Dispatcher::Preparation> jobs;
  for (std::size_t i = 0; i < poles.size(); ++i) {
    make_room(poles[i], order[i]);
    jobs.push_back({order[i], Pole(poles[i])});
  }
  std::vector<std::optional<GroupSolver>> solvers = dispatcher_.prepare(jobs);
  for (std::size_t i = 0; i < poles.size(); ++i) {
    const Complex pole = poles[i];
    const bool is_remade = contains(inherited_, pole);
    erase(inherited_, pole);
    if (std::optional<GroupSolver>& solver = solvers[i]) {
      // With another size, a resumed run would plan other poles than the stopped one. That of an
      // iterative solver must stay with its effort, which is not inherited.
      Quality quality = solver->quality;
      if (is_remade && quality.effort == 0) quality.size = latest_size_;
      note(quality);
      entries_.push_front({pole, std::move(*solver)});
      if (pole != infinite_pole && !contains(history_, pole)) history_.push_back(pole);
    } else {
      singular_.push_back(pole);
    }
  }
}

bool FactorCache::prepare(Complex pole) {
  if (touch(pole) == nullptr && !contains(singular_, canonical(pole))) factorize({canonical(pole)});
  return touch(pole) != nullptr;
}

void FactorCache::prepare_ahead(const std::vector<Complex>& poles) {
  std::vector<Complex> fresh;
  for (const Complex given : poles) {
    const Complex pole = canonical(given);
    if (fresh.size() < groups() && !group_of(pole) && !contains(singular_, pole) &&
        !contains(fresh, pole)) {
      fresh.push_back(pole);
    }
  }
  if (groups() > 1 && !fresh.empty()) factorize(fresh);
}

Block FactorCache::solve(Complex pole, const Block& rhs, Side side, space::Index count) {
  std::vector<Block> one;
  one.push_back(rhs.copy(rhs.columns()));
  return std::move(solve(std::vector{pole}, std::move(one), side, count).front());
}

std::vector<Block> FactorCache::solve(const std::vector<Complex>& poles, std::vector<Block> rhs,
                                      Side side, space::Index count, double roughness) {
  const auto mirror = [&](std::size_t i, Block& x) {
    if (canonical(poles[i]).imag() * poles[i].imag() < 0) x.conjugate(count);
  };
  std::vector<Block> solutions;
  while (solutions.size() < poles.size()) {
    if (!prepare(poles[solutions.size()])) throw Error("the shifted matrix is singular");
    std::vector<Dispatcher::Solve> jobs;
    std::vector<bool> is_busy(groups());
    for (std::size_t i = solutions.size(); i < poles.size(); ++i) {
      Entry* entry = touch(poles[i]);
      if (entry == nullptr || is_busy[entry->solver.group]) break;
      is_busy[entry->solver.group] = true;
      mirror(i, rhs[i]);
      jobs.push_back({&entry->solver, &rhs[i], count, roughness});
    }
    for (Block& x : dispatcher_.solve(jobs, side)) {
      mirror(solutions.size(), x);
      solutions.push_back(std::move(x));
    }
    for (const Dispatcher::Solve& job : jobs) {
      backward_error_ = std::max(backward_error_, job.solver->quality.backward_error);
    }
  }
  return solutions;
}

void FactorCache::forget(Complex pole) {
  entries_.remove_if([&](const Entry& entry) { return entry.pole == canonical(pole); });
  erase(inherited_, canonical(pole));
}

void FactorCache::inherit(const std::vector<Complex>& poles, const FactorSize& size,
                          double backward_error) {
  inherited_ = poles;
  std::copy_if(poles.begin(), poles.end(), std::back_inserter(history_),
               [](Complex pole) { return pole != infinite_pole; });
  note({size, backward_error, 0});
}

double FactorCache::relative_effort(Complex pole) const {
  if (latest_effort_ == 0 || entries_.empty()) return 1;
  const auto nearest = std::min_element(entries_.begin(), entries_.end(),
                                        [z = canonical(pole)](const Entry& x, const Entry& y) {
                                          return std::norm(x.pole - z) < std::norm(y.pole - z);
                                        });
  return nearest->solver.quality.effort / latest_effort_;
}

std::vector<Complex> FactorCache::poles() const {
  std::vector<Complex> poles(entries_.size());
  std::transform(entries_.begin(), entries_.end(), poles.begin(),
                 [](const Entry& entry) { return entry.pole; });
  poles.insert(poles.end(), inherited_.begin(), inherited_.end());
  return poles;
}

}  // namespace rakes::shifted
