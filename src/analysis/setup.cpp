#include "analysis/setup.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "claim/words.hpp"
#include "krylov/types.hpp"
#include "space/import.hpp"
#include "space/probing.hpp"

namespace rakes::analysis {
namespace {

/// An eigenvalue this many times the typical row ratio comes from a stiff row.
constexpr double stiff_beyond = 1e9;
/// The signs on the diagonal suggest the other convention if growing rows outnumber decaying ones
/// by this factor.
constexpr std::int64_t lopsided = 3;

/// Counts over all ranks, from the diagonal.
struct RowCensus {
  std::int64_t lone_ones = 0;  ///< rows with the same lone diagonal entry in A and B
  std::int64_t coupled = 0;    ///< rows with an entry off the diagonal
  std::int64_t growing = 0;    ///< coupled rows whose diagonal ratio has a positive real part
  std::int64_t decaying = 0;   ///< and a negative one
};

/// Calls visit(ratio of the diagonals of A and B, whether the row holds nothing else) for each row.
template <class Visit>
void for_each_diagonal_ratio(const space::ScaledPencil& pencil, Visit&& visit) {
  const auto ratio_of = [&](std::complex<double> a, std::complex<double> b) {
    return b == 0.0 ? 0 : a / b * pencil.unit();
  };
  if (!pencil.has_entries()) {
    const space::Diagonal a = space::diagonal_of(
        pencil.layout(), [&](const space::Block& x) { return pencil.apply_a(x); });
    const space::Diagonal b = space::diagonal_of(
        pencil.layout(), [&](const space::Block& x) { return pencil.apply_b(x); });
    for (std::size_t i = 0; i < a.entries.size(); ++i) {
      visit(ratio_of(a.entries[i], b.entries[i]), a.is_lone[i] && b.is_lone[i]);
    }
    return;
  }
  const space::MergedPencil& entries = pencil.entries();
  for (std::size_t i = 0; i < entries.rows(); ++i) {
    std::complex<double> ratio = 0;
    bool is_lone = true;
    for (std::size_t k = entries.offsets[i]; k < entries.offsets[i + 1]; ++k) {
      is_lone = is_lone && entries.columns[k] == i;
      if (entries.columns[k] == i) ratio = ratio_of(entries.a[k], entries.b[k]);
    }
    visit(ratio, is_lone);
  }
}

RowCensus take_census(const space::ScaledPencil& pencil) {
  RowCensus census;
  for_each_diagonal_ratio(pencil, [&](std::complex<double> ratio, bool is_lone) {
    census.lone_ones += is_lone && std::abs(ratio - 1.0) <= krylov::rounding_level ? 1 : 0;
    census.coupled += is_lone ? 0 : 1;
    census.growing += !is_lone && ratio.real() > 0 ? 1 : 0;
    census.decaying += !is_lone && ratio.real() < 0 ? 1 : 0;
  });
  for (std::int64_t* count :
       {&census.lone_ones, &census.coupled, &census.growing, &census.decaying}) {
    *count = pencil.comm().sum(*count);
  }
  return census;
}

bool has_lone_ones(const RowCensus& census) { return census.lone_ones > 0 && census.coupled > 0; }

bool has_other_sign(const RowCensus& census, std::int64_t order) {
  return census.growing > lopsided * census.decaying && 4 * census.growing > order;
}

std::string on_lone_ones(const RowCensus& census) {
  return fmt::format(
      "The eigenvalue +1 comes from {} boundary row(s) that hold the same lone diagonal entry in A "
      "and B, not from the physics. To leave it out, set those diagonal entries of B to zero or, "
      "if they are 1, set boundary-rows to drop.",
      census.lone_ones);
}

constexpr const char* on_other_sign =
    "Most of the spectrum seems to lie in the right half-plane. rakes takes B dx/dt = A x; if your "
    "equations are B dx/dt + A x = 0, pass -A or ask for the leftmost eigenvalues.";

/// Collective. The global index of the largest entry.
std::int64_t peak_of(const space::Layout& layout, const ComplexVector& vector) {
  const space::Block x = space::import_vector(layout, vector, "an eigenvector");
  double largest = 0;
  std::int64_t id = 0;
  for (space::Index i = 0; i < x.rows(); ++i) {
    const double size = std::hypot(x.column(0)[i], x.column(1)[i]);
    if (size <= largest) continue;
    largest = size;
    id = layout.global_id(i);
  }
  const bool is_here = largest == layout.comm().max(largest);
  return static_cast<std::int64_t>(
      layout.comm().min(is_here ? static_cast<double>(id) : claim::infinity));
}

void warn_of_stiff_row(const space::ScaledPencil& pencil, Result& result) {
  for (const Eigenpair& pair : result.pairs) {
    if (std::abs(pair.value) < stiff_beyond * pencil.unit()) continue;
    const std::int64_t id = peak_of(pencil.layout(), pair.vector);
    result.warnings.push_back(fmt::format(
        "The eigenvalue {} is far larger than most. It comes from the row with global index {} "
        "(number {} in a file); if that row only imposes a constraint, set its entries in B to "
        "zero.",
        claim::in_words(pair.value), id, id + 1));
    return;
  }
}

}  // namespace

std::vector<std::string> doubts_on_setup(const space::ScaledPencil& pencil,
                                         const claim::Question& question) {
  if (!pencil.has_entries() || question.ordering.which != Which::rightmost) return {};
  const RowCensus census = take_census(pencil);
  std::vector<std::string> doubts;
  if (has_lone_ones(census)) doubts.push_back(on_lone_ones(census));
  if (has_other_sign(census, pencil.size())) doubts.emplace_back(on_other_sign);
  return doubts;
}

void warn_of_setup(const space::ScaledPencil& pencil, const claim::Question& question,
                   Result& result) {
  warn_of_stiff_row(pencil, result);
  const std::vector<Eigenpair>& pairs = result.pairs;
  const bool has_one = std::any_of(pairs.begin(), pairs.end(), [](const Eigenpair& pair) {
    return std::abs(pair.value - 1.0) <= pair.error.value_or(0);
  });
  const bool all_unstable = question.ordering.which == Which::rightmost && !pairs.empty() &&
                            std::all_of(pairs.begin(), pairs.end(), [](const Eigenpair& pair) {
                              return pair.value.real() > 0;
                            });
  if (!has_one && !all_unstable) return;
  const RowCensus census = take_census(pencil);
  if (has_one && has_lone_ones(census)) result.warnings.push_back(on_lone_ones(census));
  if (all_unstable && has_other_sign(census, pencil.size()))
    result.warnings.emplace_back(on_other_sign);
}

}  // namespace rakes::analysis
