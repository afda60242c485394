#include "search/answer.hpp"

#include <algorithm>

#include "analysis/diagnosis.hpp"
#include "analysis/left_vectors.hpp"
#include "analysis/setup.hpp"
#include "checkpoint/checkpoint_lock.hpp"
#include "claim/audit.hpp"
#include "claim/listing.hpp"
#include "claim/statement.hpp"
#include "search/constrained.hpp"
#include "search/far_look.hpp"
#include "search/krylov_search.hpp"
#include "search/sharpen.hpp"
#include "search/split.hpp"

namespace rakes::search {
namespace {

/// The entries of all listed vectors together, where the dense kernel could list more than the
/// iteration.
constexpr double most_listed_entries = 2e7;

claim::Question question_of(const space::ScaledPencil& pencil, const Options& options,
                            bool is_stability) {
  claim::Question question;
  question.is_stability = is_stability;
  question.ordering = {control::which_of(options), options.target.value_or(0),
                       options.region.value_or(Rectangle{})};
  question.count = static_cast<std::size_t>(options.count);
  if (question.has_fixed_boundary()) {
    question.count = static_cast<std::size_t>(std::max<double>(
        control::most_in_region, most_listed_entries / static_cast<double>(pencil.size())));
  }
  question.unstable_count = control::most_unstable;
  question.radius = options.radius;
  question.wants_certificate = options.certify && options.poles.empty() && !options.ordering;
  question.pencil_is_real = pencil.is_real();
  if (options.ordering) {
    // The caller's key is rank 0's to compute, and every rank asks for the same ones.
    question.ordering.custom = [comm = pencil.comm(), &options](claim::Complex z) {
      double key = 0;
      comm.together([&] {
        if (comm.rank() == 0) key = options.ordering(z);
      });
      comm.broadcast(&key, 1);
      return key;
    };
  }
  return question;
}

struct Answer {
  claim::Evidence evidence;
  claim::Claim claim;
  /// Of the constrained pencil, for the listed values.
  std::vector<Eigenpair> pairs;
};

/// Collective. A finite value beyond the radius makes a map unstable, so no row may suggest one.
void check_radius_of_map(Job& job, const Part& whole, claim::Evidence& evidence) {
  if (evidence.radius >= job.question().radius.value_or(claim::infinity) ||
      !has_row_beyond(whole.pencil(), evidence.radius))
    return;
  job.warn(
      "A row of A is so large beside B's that its eigenvalue, far outside the unit circle, cannot "
      "be told from an infinite one.");
  evidence.is_cleared = false;
  if (evidence.cause == claim::Cause::none) evidence.cause = claim::Cause::radius;
}

/// Empty if a vector cannot be brought back from its part.
std::optional<Answer> answer_from(Job& job, const Part& whole, Split& split) {
  Findings findings = split.search(job);
  if (job.question().is_discrete()) check_radius_of_map(job, whole, findings.evidence);
  sharpen_answer(job, findings);
  std::vector<std::optional<Eigenpair>> lifted(findings.sources.size());
  // Lifting may move a value within its error, and so change the list.
  for (bool is_whole = false; !is_whole;) {
    is_whole = true;
    for (const std::size_t i : claim::draft(job.question(), findings.evidence).listed) {
      if (lifted[i] && lifted[i]->value == findings.evidence.values[i].value) continue;
      is_whole = false;
      lifted[i] = split.lift(findings, i);
      if (lifted[i]) continue;
      if (!job.was_stopped()) return std::nullopt;
      findings.evidence.values[i].has_vector = false;
      findings.join(interrupted());
    }
  }
  Answer answer{findings.evidence, {}, {}};
  answer.claim =
      claim::audit(job.question(), answer.evidence, claim::draft(job.question(), answer.evidence));
  for (const std::size_t i : answer.claim.listed) {
    answer.pairs.push_back(lifted[i].value_or(Eigenpair{}));
    answer.pairs.back().value += claim::Complex();  // turns -0 into 0
    answer.pairs.back().error = answer.evidence.values[i].error;
  }
  return answer;
}

Answer answer_on(Job& job, Part& whole) {
  for (bool may_simplify = true;; may_simplify = false) {
    Split split(job, whole, may_simplify);
    std::optional<Answer> answer;
    try {
      answer = answer_from(job, whole, split);
    } catch (const Error&) {
      split.forget_factors();  // every rank is here, which a destructor cannot know
      throw;
    }
    split.add_work_to(job.tally);
    if (answer) return std::move(*answer);
    job.note(
        "An eigenvector could not be brought back from that form, so the pencil is searched as it "
        "is.");
  }
}

/// Band by band, since each has its own scaling.
void add_left_vectors(Job& job, Part& whole, StabilityResult& result) {
  for (std::size_t band = 0; band < whole.bands().size(); ++band) {
    std::vector<Eigenpair*> pairs;
    for (Eigenpair& pair : result.pairs) {
      if (whole.band_of(pair.value) == band) pairs.push_back(&pair);
    }
    if (pairs.empty()) continue;
    analysis::add_left_vectors(
        whole.pencil_of(band), whole.cache_of(band), pairs, whole.options().tolerance,
        [&] { return job.should_stop(); }, result);
  }
}

StabilityResult result_on(Job& job, Part& whole) {
  const claim::Question& question = job.question();
  // The rows and signs of a linearisation are not the user's.
  const bool is_users = !whole.hints().is_companion;
  if (is_users) {
    for (const std::string& doubt : analysis::doubts_on_setup(whole.pencil(), question))
      job.notify(doubt);
  }
  Answer answer = answer_on(job, whole);

  StabilityResult result;
  static_cast<Result&>(result) = job.tally;
  result.pairs = std::move(answer.pairs);
  const double tolerance = whole.options().tolerance;
  const bool meets_tolerance =
      std::all_of(result.pairs.begin(), result.pairs.end(),
                  [&](const Eigenpair& pair) { return pair.backward_error <= tolerance; });
  result.status =
      answer.claim.is_converged && meets_tolerance ? Status::converged : Status::not_converged;
  result.coverage = claim::coverage_of(question, answer.evidence, answer.claim);
  result.verdict = answer.claim.verdict;
  result.knows_leader = answer.claim.knows_leader;
  result.was_interrupted = answer.claim.cause == claim::Cause::interruption;
  analysis::warn_of_claim(question, answer.evidence, answer.claim, tolerance, result);
  if (is_users) analysis::warn_of_setup(whole.pencil(), question, result);
  if (whole.options().left) add_left_vectors(job, whole, result);
  if (!result.checkpoint_failure.empty()) result.warnings.push_back(result.checkpoint_failure);
  whole.add_work_to(result);
  job.show(result);
  return result;
}

StabilityResult result_on(const Pencil& pencil, const Options& options, Aim aim,
                          Clock::time_point start, const shifted::Hints& hints) {
  const bool is_stability = aim == Aim::verdict;
  const bool is_map = is_stability && options.which == Which::largest;
  const Constrained constrained(pencil, options.boundary_rows,
                                is_map ? space::Time::discrete : space::Time::continuous);
  const std::optional<problem::Reduction>& reduction = constrained.reduction;
  claim::Question question = question_of(*constrained.pencil, options, is_stability);
  question.gives_verdict = aim != Aim::values;
  Job job(constrained.pencil->comm(), options, question, start);
  constrained.tell(job);
  Part whole(constrained.pencil, reduction ? reduction->reduce(options) : options, hints);
  StabilityResult result;
  try {
    result = result_on(job, whole);
  } catch (const Error&) {
    whole.forget_factors();  // every rank is here, which a destructor cannot know
    throw;
  }
  result.size = constrained.pencil->size() + constrained.boundary.dropped();
  if (!reduction) return result;
  for (Eigenpair& pair : result.pairs) {
    pair.vector = reduction->extend(pair.vector);
    if (pair.left) pair.left = reduction->extend(*pair.left);
  }
  return result;
}

}  // namespace

// A checkpoint may be for the literal pencil, as those of the first release all are, while the
// search is for a simpler one. Its values are then a warm start, and its cleared cells do not
// count.
StabilityResult answer(const Pencil& given, const Options& options, Aim aim,
                       const shifted::Hints& hints) {
  const Clock::time_point start = Clock::now();
  const Pencil pencil = space::checked(given);
  const checkpoint::CheckpointLock lock(space::layout_of(pencil).comm(), options.checkpoint);
  try {
    return result_on(pencil, options, aim, start, hints);
  } catch (const ForeignCheckpoint& refusal) {
    Options afresh = options;
    afresh.resume = false;
    try {
      afresh.warm_start = pairs_in_checkpoint(pencil, options, aim == Aim::verdict);
    } catch (const InputError&) {
      throw InputError(refusal.what());
    }
    StabilityResult result = result_on(pencil, afresh, aim, start, hints);
    result.was_resumed = true;
    result.notes.emplace_back(
        "The checkpoint is for the pencil before it was simplified, so its values served as a warm "
        "start.");
    return result;
  }
}

}  // namespace rakes::search
