#include "shifted/dispatcher.hpp"

#include <cstring>

#include "shifted/stopwatch.hpp"
#include "shifted/timers.hpp"
#include "space/groups.hpp"

namespace rakes::shifted {

using space::Block;

/// Doubles only, so that one sum brings every group's report to every rank.
struct Dispatcher::Report {
  Report() = default;
  Report(const PoleSolver* solver, space::Index result, const Counts& counts)
      : quality(solver != nullptr ? solver->quality() : Quality{}),
        result(static_cast<double>(result)),
        factorizations(static_cast<double>(counts.factorizations)),
        solves(static_cast<double>(counts.solves)),
        block_solves(static_cast<double>(counts.block_solves)) {}

  Quality quality;
  double result = 0;  ///< the columns of a solution, or 1 for a factorisation; 0 for none
  double factorizations = 0;
  double solves = 0;
  double block_solves = 0;
};

std::size_t Dispatcher::groups() const {
  const space::Groups* groups = backend_->groups();
  return groups != nullptr ? static_cast<std::size_t>(groups->count()) : 1;
}

std::vector<Dispatcher::Report> Dispatcher::share(const Report& mine) {
  const space::Groups& groups = *backend_->groups();
  std::vector<Report> reports(static_cast<std::size_t>(groups.count()));
  if (groups.layout().comm().rank() == 0) reports[static_cast<std::size_t>(groups.mine())] = mine;
  std::vector<double> numbers(reports.size() * sizeof(Report) / sizeof(double));
  std::memcpy(numbers.data(), reports.data(), numbers.size() * sizeof(double));
  comm_.sum(numbers.data(), numbers.size());
  std::memcpy(static_cast<void*>(reports.data()), numbers.data(), numbers.size() * sizeof(double));
  for (const Report& report : reports) {
    work_.counts.factorizations += static_cast<std::int64_t>(report.factorizations);
    work_.counts.block_solves += static_cast<std::int64_t>(report.block_solves);
    work_.counts.solves += static_cast<std::int64_t>(report.solves);
  }
  return reports;
}

std::vector<std::optional<GroupSolver>> Dispatcher::prepare(const std::vector<Preparation>& jobs) {
  const Timing timing(uses_timers_, Phase::factorizations);
  std::vector<std::optional<GroupSolver>> results(jobs.size());
  const space::Groups* groups = backend_->groups();
  if (groups == nullptr) {
    if (auto solver = backend_->prepare(jobs.front().pole, work_)) {
      results.front() = GroupSolver{0, solver->quality(), std::move(solver)};
    }
    return results;
  }

  const Stopwatch stopwatch(work_.seconds.factorizations);
  const auto mine = static_cast<std::size_t>(groups->mine());
  std::unique_ptr<PoleSolver> solver;
  Work work;
  comm_.together_in_groups([&] {
    for (const Preparation& job : jobs) {
      if (job.group == mine) solver = backend_->prepare(job.pole, work);
    }
  });
  const std::vector<Report> reports = share({solver.get(), solver ? 1 : 0, work.counts});
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Report& report = reports[jobs[i].group];
    if (report.result == 0) continue;
    GroupSolver& result = results[i].emplace(GroupSolver{jobs[i].group, report.quality, nullptr});
    if (jobs[i].group == mine) result.solver.swap(solver);
  }
  return results;
}

std::vector<Block> Dispatcher::solve(const std::vector<Solve>& jobs, Side side) {
  const Timing timing(uses_timers_, Phase::solves);
  std::vector<Block> results;
  const space::Groups* groups = backend_->groups();
  if (groups == nullptr) {
    const auto& [solver, rhs, count, roughness] = jobs.front();
    GroupSolver& only = *solver;
    results.push_back(roughness > 0 ? only.solver->solve_roughly(*rhs, count, roughness, work_)
                                    : only.solver->solve(*rhs, count, side, work_));
    only.quality = only.solver->quality();
    return results;
  }

  const Stopwatch stopwatch(work_.seconds.solves);
  std::vector<const Block*> right_hand_sides(this->groups());
  const Solve* mine = nullptr;
  for (const Solve& job : jobs) {
    right_hand_sides[job.solver->group] = job.rhs;
    if (job.solver->solver) mine = &job;
  }
  PoleSolver* solver = mine != nullptr ? mine->solver->solver.get() : nullptr;
  std::optional<Block> x = groups->scatter(right_hand_sides);
  Work work;
  comm_.together_in_groups([&] {
    if (x && solver != nullptr) x = solver->solve(*x, mine->count, side, work);
  });
  const std::vector<Report> reports = share({solver, x ? x->columns() : 0, work.counts});
  std::vector<space::Index> columns(reports.size());
  for (const Solve& job : jobs) {
    const Report& report = reports[job.solver->group];
    columns[job.solver->group] = static_cast<space::Index>(report.result);
    job.solver->quality = report.quality;
  }
  std::vector<std::optional<Block>> solutions = groups->gather(x, columns);
  results.reserve(jobs.size());
  for (const Solve& job : jobs) results.push_back(std::move(solutions[job.solver->group].value()));
  return results;
}

}  // namespace rakes::shifted
