#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "claim/words.hpp"

namespace rakes::cli {
namespace {

std::string eigenvalues(const Result& result) {
  return counted(static_cast<std::int64_t>(result.pairs.size()), "eigenvalue");
}

std::string selection(const Options& options) {
  if (options.ordering) return "in the given order";
  const Which implied =
      options.region ? Which::region : (options.target ? Which::nearest : Which::rightmost);
  switch (options.which.value_or(implied)) {
    case Which::rightmost:
      return "rightmost first";
    case Which::leftmost:
      return "leftmost first";
    case Which::largest:
      return "largest first";
    case Which::nearest:
      return fmt::format("nearest to {} first", claim::in_words(options.target.value_or(0)));
    case Which::region:
      break;
  }
  return "in the region";
}

std::string within(const Coverage& coverage) {
  if (!coverage.certified || coverage.radius_holds_spectrum) return "";
  return fmt::format(", within |z| <= {:.3g}", coverage.region.radius);
}

std::string table(const Result& result) {
  if (result.pairs.empty()) return "";
  const bool has_conditions = std::any_of(result.pairs.begin(), result.pairs.end(),
                                          [](const Eigenpair& pair) { return pair.condition; });
  std::string text =
      table_heading() + fmt::format("  {:>7}", "error") + (has_conditions ? "  condition\n" : "\n");
  int number = 0;
  for (const auto& pair : result.pairs) {
    text += table_row(++number, pair.value, pair.backward_error);
    text += pair.error ? fmt::format("  {:>7.1e}", *pair.error) : fmt::format("  {:>7}", "unknown");
    text += pair.condition ? fmt::format("  {:>9.1e}\n", *pair.condition) : "\n";
  }
  return text + '\n';
}

std::string on_leader(const StabilityResult& result, bool is_discrete) {
  if (result.pairs.empty()) return "";
  const std::complex<double> z = result.pairs.front().value;
  const char* found = is_discrete ? "largest that was found" : "rightmost that was found";
  return fmt::format(" The {} is {}{}.", result.knows_leader ? "leading one" : found,
                     claim::in_words(z),
                     is_discrete ? fmt::format(", of modulus {:.10g}", std::abs(z)) : "");
}

std::string verdict(const StabilityResult& result, bool is_discrete) {
  const std::string leader = on_leader(result, is_discrete);
  const char* unstable_side = is_discrete ? "outside the unit circle" : "in the right half-plane";
  const auto grows = [&](const Eigenpair& pair) {
    return (is_discrete ? std::abs(pair.value) - 1 : pair.value.real()) > pair.error.value_or(0);
  };
  switch (result.verdict) {
    case Verdict::stable:
      return fmt::format("Stable: no eigenvalue is {}{}.{}", unstable_side, within(result.coverage),
                         leader);
    case Verdict::unstable:
      return fmt::format(
          "Unstable: found {} {}.{}",
          counted(std::count_if(result.pairs.begin(), result.pairs.end(), grows), "eigenvalue"),
          unstable_side, leader);
    case Verdict::marginal:
      return fmt::format(
          "Marginal: an eigenvalue is on the {}, to within its error, and none is {}{}.{}",
          is_discrete ? "unit circle" : "imaginary axis",
          is_discrete ? "outside it" : "to its right", within(result.coverage), leader);
    case Verdict::inconclusive:
      break;
  }
  return "Inconclusive: no unstable eigenvalue was found, but one could not be ruled out." + leader;
}

}  // namespace

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string table_heading() {
  return fmt::format("{:>5}  {:>20}  {:>20}  {:>14}", "", "real part", "imaginary part",
                     "backward error");
}

std::string table_row(int number, std::complex<double> value, double backward_error) {
  // Adding zero turns -0 into 0.
  return fmt::format("{:>5}  {:>20.12e}  {:>20.12e}  {:>14.1e}", number, value.real() + 0.0,
                     value.imag() + 0.0, backward_error);
}

std::string headline(const Result& result, const Options& options, bool was_followed) {
  std::string_view state = "Converged";
  if (result.was_interrupted) {
    state = "Interrupted; so far";
  } else if (result.status != Status::converged) {
    state = "Not converged; so far";
  } else if (result.coverage.requested) {
    state = result.coverage.certified ? "Converged and certified" : "Converged, but not certified";
  }
  return fmt::format("{}: {}, {}{}.", state, eigenvalues(result),
                     was_followed ? "followed from the warm start" : selection(options),
                     within(result.coverage));
}

std::string headline(const StabilityResult& result, bool is_discrete) {
  return (result.was_interrupted ? "Interrupted. " : "") + verdict(result, is_discrete);
}

std::string details(const Result& result, double read_seconds) {
  std::string text = table(result) + result.coverage.statement;
  text +=
      fmt::format("\nOrder {}: {}, {} and {} in {:.2f} s, after {:.2f} s of reading.\n",
                  result.size, counted(result.counts.factorizations, "factorisation"),
                  counted(result.counts.solves, "solve"),
                  counted(result.counts.restarts, "restart"), result.seconds.total, read_seconds);
  for (const auto& warning : result.warnings) text += fmt::format("Warning: {}\n", warning);
  return text;
}

}  // namespace rakes::cli
