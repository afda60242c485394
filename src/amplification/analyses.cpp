#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/amplification.hpp>
#include <rakes/rakes.hpp>

#include "amplification/growth.hpp"
#include "amplification/survey.hpp"
#include "api/option_table.hpp"
#include "claim/words.hpp"
#include "space/clock.hpp"

namespace rakes {
namespace {

using amplification::Block;
using amplification::Complex;
using amplification::Index;
using amplification::least_growth;
using amplification::not_a_number;
using amplification::Triplets;

constexpr int most_gains = 100;
constexpr double most_points = 1e6;

void require(bool condition, const char* rule) {
  if (!condition) throw InputError(rule);
}

bool are_finite(const std::vector<double>& numbers) {
  return std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); });
}

Pencil checked(const Pencil& given, const AmplificationOptions& options) {
  api::validate(options.solver);
  require(options.tolerance >= 1e-10 && options.tolerance < 1,
          "the tolerance of a gain must be at least 1e-10 and less than 1");
  Pencil pencil = space::checked(given);
  require(space::has_transposes(pencil),
          "this needs products with the transposes of A and B, but hasTransposeApply() of a "
          "matrix-free operator is false");
  return pencil;
}

/// One call: its system, its progress, and what every result holds. All of it is collective.
class Call {
 public:
  Call(const Pencil& given, const AmplificationOptions& options, std::size_t total)
      : options_(options),
        total_(total),
        has_b_(!amplification::is_empty(given.b())),
        pencil_(checked(given, options)),
        job_(space::layout_of(pencil_).comm(), options.solver, {}, start_),
        system_(pencil_, options.solver, job_) {}

  const Pencil& pencil() const { return pencil_; }
  search::Job& job() { return job_; }
  amplification::System& system() { return system_; }

  /// Frees the factorisations in any case, which a destructor cannot do on some ranks only.
  template <class Work>
  void run(Work&& work) {
    try {
      work();
    } catch (const Error&) {
      system_.cache().forget_all();
      throw;
    }
    system_.cache().forget_all();
  }

  void report(std::size_t done) {
    if (!options_.monitor) return;
    const AmplificationProgress progress{done, total_, system_.cache().work().counts, seconds()};
    system_.layout().comm().together([&] { options_.monitor(progress); });
  }

  std::vector<Triplets> survey(const ResolventOptions& maps, std::vector<Complex> points,
                               AmplificationResult& result) {
    const amplification::Transfer transfer(pencil_, system_, maps);
    result.weight = transfer.output_norm().kind();
    result.input_weight = transfer.input_norm().kind();
    const amplification::SurveyRequest request{std::move(points), maps.gains, maps.tolerance,
                                               maps.vectors,
                                               [&](std::size_t done) { report(done); }};
    std::vector<Triplets> answers;
    run([&] { answers = amplification::survey(transfer, request, job_); });
    return answers;
  }

  void finish(std::size_t converged, AmplificationResult& result) {
    if (converged < total_ && !job_.was_stopped()) {
      job_.warn(fmt::format("{} of {} results do not meet the tolerance of {:g}.",
                            total_ - converged, total_, options_.tolerance));
    }
    result.status = converged == total_ ? Status::converged : Status::not_converged;
    result.was_interrupted = job_.was_stopped() && converged < total_;
    for (Weight* weight : {&result.weight, &result.input_weight}) {
      if (*weight == Weight::mass && !has_b_) *weight = Weight::identity;
    }
    result.size = space::layout_of(pencil_).size();
    result.counts = system_.cache().work().counts;
    result.seconds = system_.cache().work().seconds;
    result.seconds.total = seconds();
    for (const Complex pole : system_.cache().history())
      result.poles.push_back(pole * system_.pencil().unit());
    result.warnings = job_.tally.warnings;
    result.notes = job_.tally.notes;
  }

  double seconds() const { return seconds_since(start_); }

 private:
  Clock::time_point start_ = Clock::now();
  const AmplificationOptions& options_;
  std::size_t total_;
  bool has_b_;
  Pencil pencil_;
  search::Job job_;
  amplification::System system_;
};

ComplexVector vector_of(const Block& block, Index j, double factor) {
  Block x = block.vector(j, amplification::count_of(block));
  x.scale(factor);
  return x.share();
}

Gains gains_of(double omega, const Triplets& triplets, double tolerance) {
  Gains gains{omega,
              {triplets.values.begin(), triplets.values.end()},
              triplets.errors.hasNaN() ? triplets.values(0) : triplets.errors.maxCoeff(),
              triplets.relative_error() <= tolerance,
              {},
              {}};
  if (!triplets.inputs || !triplets.outputs) return gains;
  for (Index j = 0; j < triplets.values.size() && triplets.values(j) > 0; ++j) {
    gains.forcings.push_back(vector_of(*triplets.inputs, j, 1));
    gains.responses.push_back(vector_of(*triplets.outputs, j, 1 / triplets.values(j)));
  }
  return gains;
}

/// The check is only a warning, so it gets a few restarts and may end without a verdict.
void warn_unless_stable(Call& call, Options options) {
  options.notify = nullptr;
  options.monitor = nullptr;
  options.max_restarts = options.max_restarts.value_or(4);
  if (options.time_limit)
    *options.time_limit = std::max(*options.time_limit - call.seconds(), 1e-9);
  std::string doubt;
  try {
    const StabilityResult check = stability(call.pencil(), options);
    if (check.verdict == Verdict::stable) return;
    if (check.verdict != Verdict::inconclusive) {
      return call.job().warn(fmt::format(
          "The system is {}, with the eigenvalue {}. The gains are those of the resolvent, but a "
          "forced system would not settle to that response.",
          check.verdict == Verdict::unstable ? "unstable" : "only marginally stable",
          claim::in_words(check.pairs.front().value)));
    }
  } catch (const shifted::SolveFailure& failure) {
    doubt = fmt::format(" ({})", failure.what());
  }
  call.job().warn(fmt::format(
      "A short check could not tell whether the system is stable{}. If it is not, a forced system "
      "would not settle to this response.",
      doubt));
}

std::vector<double> spaced(double first, double last, int count) {
  std::vector<double> points;
  points.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) {
    const double share = static_cast<double>(k) / (count - 1);
    points.push_back((1 - share) * first + share * last);
  }
  return points;
}

}  // namespace

ResolventResult resolvent(const Pencil& pencil, const std::vector<double>& omegas,
                          const ResolventOptions& options) {
  require(!omegas.empty() && are_finite(omegas), "give at least one frequency, and finite ones");
  require(options.gains >= 1 && options.gains <= most_gains, "gains must be from 1 to 100");
  Call call(pencil, options, omegas.size());
  std::vector<Complex> points(omegas.size());
  std::transform(omegas.begin(), omegas.end(), points.begin(),
                 [](double omega) { return Complex(0, omega); });
  ResolventResult result;
  std::size_t converged = 0;
  for (const Triplets& triplets : call.survey(options, points, result)) {
    const double omega = omegas[result.frequencies.size()];
    const Gains& gains =
        result.frequencies.emplace_back(gains_of(omega, triplets, options.tolerance));
    converged += gains.has_converged ? 1 : 0;
    if (std::isinf(gains.gains.front())) {
      call.job().warn(
          fmt::format("The frequency {:g} lies on an eigenvalue, to working precision: its gain is "
                      "infinite, or too large to compute.",
                      omega));
    }
  }
  if (options.check_stability && !call.job().should_stop())
    warn_unless_stable(call, options.solver);
  call.finish(converged, result);
  return result;
}

GrowthResult growth(const Pencil& pencil, const std::vector<double>& times,
                    const AmplificationOptions& options) {
  require(!times.empty() && are_finite(times), "give at least one time, and finite ones");
  require(*std::min_element(times.begin(), times.end()) >= 0, "a time must not be negative");
  Call call(pencil, options, times.size());
  const space::Layout layout = space::layout_of(call.pencil());
  const amplification::Norm norm =
      amplification::norm_on(layout, options.weight, call.pencil(), "the weight");
  amplification::FastModes fast_modes(call.system(), times, call.job());
  GrowthResult result;
  result.weight = result.input_weight = norm.kind();
  std::size_t converged = 0;
  call.run([&] {
    for (const double time : times) {
      Growth& entry =
          result.times.emplace_back(Growth{time, not_a_number, not_a_number, false, {}, {}});
      if (call.job().should_stop()) continue;
      const Triplets triplets = amplification::leading_growth(
          call.system(), norm, time, options.tolerance, fast_modes, call.job());
      if (call.job().was_stopped()) continue;
      const double root = triplets.values(0);
      entry.gain = root * root;
      entry.error = triplets.errors(0) * (2 * root + triplets.errors(0));
      entry.has_converged = entry.error <= options.tolerance * std::max(entry.gain, least_growth);
      converged += entry.has_converged ? 1 : 0;
      if (options.vectors && triplets.inputs && triplets.outputs) {
        entry.initial_state = vector_of(*triplets.inputs, 0, 1);
        entry.final_state = vector_of(*triplets.outputs, 0, 1);
      }
      call.report(result.times.size());
    }
  });
  call.finish(converged, result);
  return result;
}

PseudospectrumResult pseudospectrum(const Pencil& pencil, const Grid& grid,
                                    const AmplificationOptions& options) {
  const auto& [min_re, max_re, min_im, max_im] = grid.region;
  require(are_finite({max_re - min_re, max_im - min_im}) && min_re < max_re && min_im < max_im,
          "the region must be finite, with X0 < X1 and Y0 < Y1");
  require(grid.re_points >= 2 && grid.im_points >= 2 &&
              static_cast<double>(grid.re_points) * grid.im_points <= most_points,
          "the grid needs at least 2 points each way, and at most a million in all");
  PseudospectrumResult result;
  result.re = spaced(min_re, max_re, grid.re_points);
  result.im = spaced(min_im, max_im, grid.im_points);
  std::vector<Complex> points;
  for (const double im : result.im) {
    for (const double re : result.re) points.emplace_back(re, im);
  }
  Call call(pencil, options, points.size());
  ResolventOptions maps;
  maps.tolerance = options.tolerance;
  maps.weight = maps.input_weight = options.weight;
  std::size_t converged = 0;
  std::size_t k = 0;
  for (const Triplets& triplets : call.survey(maps, points, result)) {
    if (k++ % result.re.size() == 0) {
      result.norm.emplace_back();
      result.error.emplace_back();
      result.has_converged.emplace_back();
    }
    const bool is_known = triplets.relative_error() <= options.tolerance;
    if (std::isinf(triplets.values(0))) {
      call.job().warn(
          "Where the norm is given as infinite, z B - A is singular to working precision: z is an "
          "eigenvalue, or the norm is too large to compute.");
    }
    result.norm.back().push_back(triplets.values(0));
    result.error.back().push_back(triplets.errors(0));
    result.has_converged.back().push_back(is_known);
    converged += is_known ? 1 : 0;
  }
  call.finish(converged, result);
  return result;
}

}  // namespace rakes
