#include "api/option_table.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <rakes/error.hpp>

#include "api/parse.hpp"
#include "api/solver_parameters.hpp"

namespace rakes::api {
namespace {

using Text = std::string_view;

template <class Value>
Value parse_choice(Text text, std::initializer_list<std::pair<Text, Value>> choices) {
  std::string names;
  for (const auto& [name, value] : choices) {
    if (text == name) return value;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  throw InputError(fmt::format("'{}' is not one of {}", text, names));
}

void set_which(Options& options, Text text) {
  options.which = parse_choice<Which>(text, {{"rightmost", Which::rightmost},
                                             {"leftmost", Which::leftmost},
                                             {"nearest", Which::nearest},
                                             {"largest", Which::largest},
                                             {"region", Which::region}});
}

void set_arithmetic(Options& options, Text text) {
  options.arithmetic = parse_choice<Arithmetic>(
      text, {{"auto", Arithmetic::automatic}, {"complex", Arithmetic::complex}});
}

void set_boundary_rows(Options& options, Text text) {
  options.boundary_rows = parse_choice<BoundaryRows>(text, {{"auto", BoundaryRows::automatic},
                                                            {"drop", BoundaryRows::drop},
                                                            {"keep", BoundaryRows::keep}});
}

void set_dense(Options& options, Text text) {
  options.dense = parse_choice<Dense>(text, {{"auto", Dense::automatic}, {"never", Dense::never}});
}

void require(bool holds, const std::string& message) {
  if (!holds) throw InputError(message);
}

void require_positive(Text name, std::optional<double> value) {
  if (!value) return;
  require(*value > 0 && std::isfinite(*value),
          fmt::format("{} must be positive and finite, but it is {}", name, *value));
}

void validate_selection(const Options& options) {
  require(options.count >= 1,
          fmt::format("nev (count) must be at least 1, but it is {}", options.count));
  require(!(options.target && options.region), "give a target or a region, not both");
  require(!options.region || options.which.value_or(Which::region) == Which::region,
          "a region goes with which = region only");
  require(options.region || options.which != Which::region, "which = region needs a region");
  require(!options.target || std::isfinite(std::abs(*options.target)), "the target must be finite");
  if (const auto& box = options.region) {
    require(std::isfinite(box->max_re - box->min_re) && std::isfinite(box->max_im - box->min_im),
            "the region must be finite");
    require(box->min_re <= box->max_re && box->min_im <= box->max_im,
            fmt::format("the region needs X0 <= X1 and Y0 <= Y1, but it is {},{},{},{}",
                        box->min_re, box->max_re, box->min_im, box->max_im));
  }
}

}  // namespace

const std::vector<OptionSpec>& option_table() {
  static const std::vector<OptionSpec> table = {
      {"nev", "N", "count", "How many eigenvalues; a conjugate pair that ties is never cut", "6",
       true, [](Options& o, Text t) { o.count = parse_int(t); }},
      {"which", "W", "which", "rightmost, leftmost, nearest, largest (modulus) or region",
       "rightmost; nearest with a target; region with a region", true, set_which},
      {"target", "Z", "target",
       "The point to be nearest to, and the first pole, such as 2i, -0.1+2.2j or (1,2)", "none",
       true, [](Options& o, Text t) { o.target = parse_complex(t); }},
      {"region", "X0,X1,Y0,Y1", "region", "Find every eigenvalue in this rectangle", "none", true,
       [](Options& o, Text t) { o.region = parse_rectangle(t); }},
      {"tol", "T", "tolerance", "Bound on the relative residual and on the backward error", "1e-10",
       false, [](Options& o, Text t) { o.tolerance = parse_real(t); }},
      {"boundary-rows", "auto|drop|keep", "boundary_rows",
       "auto takes penalty rows as constraints, except in a map; drop takes them and lone unit "
       "rows; keep takes neither",
       "auto", false, set_boundary_rows},
      {"dense", "auto|never", "dense",
       "auto computes the whole spectrum densely if that costs less than iterating", "auto", false,
       set_dense},
      {"poles", "P", "poles",
       "auto, or poles to use in turn: a comma list of numbers, inf and ranges FIRST:STEP:LAST",
       "auto", false, [](Options& o, Text t) { o.poles = parse_poles(t); }},
      {"max-basis", "M", "max_basis", "Restart when the basis holds M + 1 vectors",
       "chosen from the question and the memory", false,
       [](Options& o, Text t) { o.max_basis = parse_int(t); }},
      {"restart-length", "P", "restart_length", "Vectors that a restart removes",
       "half of those not wanted", false,
       [](Options& o, Text t) { o.restart_length = parse_int(t); }},
      {"max-restarts", "R", "max_restarts", "Give up after this many restarts",
       "as many as 10000 new vectors take", false,
       [](Options& o, Text t) { o.max_restarts = parse_int(t); }},
      {"arithmetic", "auto|complex", "arithmetic", "auto keeps the basis real for a real pencil",
       "auto", false, set_arithmetic},
      {"radius", "R", "radius", "Search and certify among eigenvalues of modulus at most R",
       "estimated from the pencil", false, [](Options& o, Text t) { o.radius = parse_real(t); }},
      {"no-certify", "", "certify",
       "Stop once the wanted values have converged; implied by given poles", "certify", false,
       [](Options& o, Text) { o.certify = false; }},
      {"miss-probability", "P", "miss_probability",
       "The chance that a missed eigenvalue escapes the certificate; at most 0.5", "1e-6", false,
       [](Options& o, Text t) { o.miss_probability = parse_real(t); }},
      {"left", "", "left", "Compute left eigenvectors and condition numbers too",
       "right vectors only", false, [](Options& o, Text) { o.left = true; }},
      {"solver", "S", "solver", "frontal, mumps, belos, or a stock Amesos2 solver such as klu2",
       "frontal on up to 4 ranks if it fits one, else mumps", false,
       [](Options& o, Text t) { o.solver = t; }},
      {"threads", "N", "threads",
       "Threads of the frontal solver, or of a MUMPS with OpenMP, on each rank",
       "1 in the library; the program follows OMP_NUM_THREADS or divides the cores among the ranks",
       false, [](Options& o, Text t) { o.threads = parse_int(t); }},
      {"pole-groups", "G", "pole_groups", "Split the ranks into G groups, each with its own poles",
       "chosen from the ranks and the size", false,
       [](Options& o, Text t) { o.pole_groups = parse_int(t); }},
      {"cache-mb", "MB", "cache_megabytes", "Megabytes per rank for cached factorisations",
       "40% of the memory", false, [](Options& o, Text t) { o.cache_megabytes = parse_real(t); }},
      {"seed", "S", "seed", "Seed of the start vectors", "1", false,
       [](Options& o, Text t) { o.seed = parse_unsigned(t); }},
      {"checkpoint", "FILE", "checkpoint", "Save the state here, at intervals and when stopped",
       "none", false, [](Options& o, Text t) { o.checkpoint = t; }},
      {"checkpoint-interval", "SECONDS", "checkpoint_interval", "Time between checkpoints", "600",
       false, [](Options& o, Text t) { o.checkpoint_interval = parse_real(t); }},
      {"resume", "", "resume", "Go on from the checkpoint, if that file exists", "start afresh",
       false, [](Options& o, Text) { o.resume = true; }},
      {"time-limit", "SECONDS", "time_limit", "Stop after this long, and keep what has converged",
       "none", false, [](Options& o, Text t) { o.time_limit = parse_real(t); }},
  };
  return table;
}

void validate(const Options& options) {
  validate_selection(options);
  validate_solver_parameters(options);
  constexpr double rounding = std::numeric_limits<double>::epsilon();
  require(options.tolerance >= rounding && options.tolerance < 1,
          fmt::format("tol must be at least {:.1e} and less than 1, but it is {}", rounding,
                      options.tolerance));
  require(options.miss_probability > 0 && options.miss_probability <= 0.5,
          fmt::format("miss-probability must be positive and at most 0.5, but it is {}",
                      options.miss_probability));
  require_positive("radius", options.radius);
  require_positive("cache-mb", options.cache_megabytes);
  require_positive("threads", options.threads);
  require_positive("pole-groups", options.pole_groups);
  require_positive("time-limit", options.time_limit);
  require(options.checkpoint_interval >= 0,
          fmt::format("checkpoint-interval must be at least 0, but it is {}",
                      options.checkpoint_interval));
  require(!options.resume || !options.checkpoint.empty(), "resume needs a checkpoint file");
  require_positive("max-basis", options.max_basis);
  require_positive("restart-length", options.restart_length);
  require(options.max_restarts.value_or(0) >= 0,
          fmt::format("max-restarts must be at least 0, but it is {}",
                      options.max_restarts.value_or(0)));
  for (const auto pole : options.poles) {
    require(!std::isnan(pole.real()) && !std::isnan(pole.imag()), "a pole is NaN");
  }
}

}  // namespace rakes::api
