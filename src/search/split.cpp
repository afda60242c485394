#include "search/split.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "problem/block_form.hpp"
#include "problem/similarity.hpp"
#include "search/dense_search.hpp"
#include "search/part_search.hpp"
#include "search/sharpen.hpp"
#include "space/import.hpp"
#include "space/lead.hpp"
#include "space/memory.hpp"
#include "space/products.hpp"

namespace rakes::search {
namespace {

using space::Block;

/// What the block triangular form offers.
struct Blocks {
  /// The dense cost of the blocks that can be split off, and of the rest.
  double small_cost = 0;
  double core_cost = 0;
  std::size_t small_rows = 0;
  /// Whether B has an entry in those rows, without which they hold no finite eigenvalue.
  bool have_mass = false;
  /// On rank 0.
  std::vector<double> is_small;
};

Blocks survey(const space::ScaledPencil& pencil, const problem::Gathered& entries) {
  const double megabytes = space::megabytes_per_rank(pencil.comm());
  Blocks blocks;
  const auto work = [&] {
    const problem::BlockForm form = problem::block_form(entries);
    const std::vector<bool> is_small = problem::rows_of_small_blocks(entries, form, small_block);
    std::vector<std::size_t> small;
    std::vector<std::size_t> large;
    for (std::size_t block = 0; block < form.blocks(); ++block) {
      (is_small[form.rows[form.starts[block]]] ? small : large).push_back(form.size_of(block));
    }
    blocks.small_cost = dense_cost(small, pencil.is_real(), megabytes);
    blocks.core_cost = dense_cost(large, pencil.is_real(), megabytes);
    blocks.is_small.assign(is_small.begin(), is_small.end());
    for (std::size_t i = 0; i < is_small.size(); ++i) {
      if (!is_small[i]) continue;
      ++blocks.small_rows;
      entries.for_row(i, [&](std::size_t, std::size_t k) {
        blocks.have_mass = blocks.have_mass || entries.b[k] != 0.0;
      });
    }
  };
  space::lead(pencil.comm(), work, blocks.small_cost, blocks.core_cost, blocks.small_rows,
              blocks.have_mass);
  return blocks;
}

/// Collective. An eigenvector of the core is zero in the small blocks, so a pair that is not would
/// only mislead its warm start.
Options for_core(Options options, const problem::Reduction& blocks) {
  constexpr double negligible = 1e-6;
  const auto is_in_blocks = [&](const Eigenpair& pair) {
    const Block x = space::import_vector(blocks.whole(), pair.vector, "a vector of warm_start");
    return blocks.reduce(x).norm() > negligible * x.norm();
  };
  std::vector<Eigenpair>& pairs = options.warm_start;
  pairs.erase(std::remove_if(pairs.begin(), pairs.end(), is_in_blocks), pairs.end());
  return options;
}

Block vector_of(const Part& part, const Eigenpair& pair) {
  return space::import_vector(part.pencil().layout(), pair.vector, "an eigenvector");
}

}  // namespace

Split::Reduced::Reduced(const Options& options, space::Time time,
                        const space::MergedPencil& entries, problem::Reduction way,
                        const shifted::Hints& hints)
    : reduction(std::move(way)),
      part(std::make_shared<space::ScaledPencil>(reduction.apply(entries), time),
           reduction.reduce(options), hints) {}

Split::Split(Job& job, Part& whole, bool may_simplify) : whole_(whole) {
  const space::ScaledPencil& pencil = whole.pencil();
  const Options& options = whole.options();
  if (!may_place_poles(options, pencil.has_entries()) || !problem::can_gather(pencil)) return;
  const space::Time time = pencil.scaling().time;
  problem::Similarity similarity;
  std::optional<Blocks> blocks;
  {
    const problem::Gathered entries = problem::gather(pencil);
    if (may_simplify) similarity = problem::find_similarity(pencil, entries);
    if (may_use_dense(options, true)) blocks = survey(pencil, entries);
  }
  whole.dense_cost = blocks ? blocks->small_cost + blocks->core_cost : claim::infinity;

  if (similarity.span > 0) {
    job.note(
        fmt::format("A diagonal similarity, with factors that span 2^{:.0f}, brings the pencil "
                    "nearer to normal.",
                    similarity.span));
    core_.emplace(options, time, space::merge(pencil.original()),
                  problem::Reduction(pencil.layout(), std::move(similarity.exponents)),
                  whole.hints());
    core_->part.dense_cost = whole.dense_cost;
  } else if (may_simplify && blocks && blocks->have_mass && std::isfinite(blocks->small_cost) &&
             !is_dense_cheap(whole) && options.checkpoint.empty()) {
    job.note(fmt::format("{} row(s) form small blocks of their own, which the dense kernel solves.",
                         blocks->small_rows));
    const std::vector<double> flags = space::scatter(pencil.layout(), blocks->is_small);
    std::vector<bool> is_kept(flags.begin(), flags.end());
    const space::MergedPencil entries = space::merge(pencil.original());
    blocks_.emplace(options, time, entries, problem::Reduction(pencil.layout(), is_kept));
    blocks_->part.dense_cost = blocks->small_cost;
    is_kept.flip();
    core_.emplace(for_core(options, blocks_->reduction), time, entries,
                  problem::Reduction(pencil.layout(), is_kept), whole.hints());
    core_->part.dense_cost = blocks->core_cost;
  }
}

Findings Split::search(Job& job) {
  if (!core_) return search_part(job, whole_);
  Findings findings = search_part(job, blocks_ ? blocks_->part : core_->part);
  if (blocks_)
    findings.join(search_part(job, core_->part, enough_at(job.question(), findings.evidence)));
  whole_.first_draw = core_->part.draws;
  return findings;
}

Eigenpair Split::measured(std::complex<double> value, const Block& x) const {
  const space::ScaledPencil& pencil = whole_.pencil();
  const Block unit = space::unit_vector(x);
  Block scaled = unit.copy(2);
  scaled.scale_rows(space::reciprocals(pencil.scaling().columns));
  return {value, unit.share(), pencil.backward_errors(value / pencil.unit(), scaled).original};
}

// The rows of the core that refer to the small blocks ask for one solve.
std::optional<Eigenpair> Split::lift_from_blocks(const Eigenpair& pair) {
  const Pencil& original = whole_.pencil().original();
  Block x = blocks_->reduction.extend(vector_of(blocks_->part, pair));
  Block residual = space::multiply(original.a(), x);
  residual.add(-pair.value, space::multiply(original.b(), x));
  Block rhs = core_->reduction.reduce(residual);
  if (rhs.norm() > 0) {
    const std::size_t band = core_->part.band_of(pair.value);
    const space::ScaledPencil& pencil = core_->part.pencil_of(band);
    shifted::FactorCache& cache = core_->part.cache_of(band);
    const std::complex<double> pole = pair.value / pencil.unit();
    if (!cache.prepare(pole)) return std::nullopt;
    rhs.scale_rows(pencil.scaling().a_rows);
    Block solution = cache.solve(pole, rhs);
    solution.scale_rows(pencil.scaling().columns);
    x.add(-shifted::Pole(pole).beta, core_->reduction.extend(solution));
  }
  return measured(pair.value, x);
}

std::optional<Eigenpair> Split::lift(Findings& findings, std::size_t i) {
  if (!core_) return findings.pair(i);
  const double tolerance = std::max(whole_.options().tolerance, findings.pair(i).backward_error);
  const auto from_core = [&](const Eigenpair& pair) {
    return measured(pair.value, core_->reduction.extend(vector_of(core_->part, pair)));
  };
  const auto passes = [&](const std::optional<Eigenpair>& pair) {
    return pair && pair->backward_error <= tolerance;
  };
  const bool is_in_core = findings.sources[i].part == &core_->part;
  std::optional<Eigenpair> pair =
      is_in_core ? from_core(findings.pair(i)) : lift_from_blocks(findings.pair(i));
  if (!passes(pair) && is_in_core) {
    // A similarity magnifies the tails of a vector, which the search left at rounding level.
    sharpen(findings, i, [&](const Eigenpair& sharp) { return passes(from_core(sharp)); });
    pair = from_core(findings.pair(i));
  }
  return passes(pair) ? pair : std::nullopt;
}

void Split::forget_factors() {
  if (core_) core_->part.forget_factors();
  if (blocks_) blocks_->part.forget_factors();
}

void Split::add_work_to(Result& result) const {
  if (core_) core_->part.add_work_to(result);
  if (blocks_) blocks_->part.add_work_to(result);
}

}  // namespace rakes::search
