#include "c/result.hpp"

#include <fmt/format.h>

#include <limits>

#include "c/guard.hpp"
#include "space/assembly.hpp"

namespace rakes::c {
namespace {

int code_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::stable:
      return RAKES_STABLE;
    case Verdict::unstable:
      return RAKES_UNSTABLE;
    case Verdict::marginal:
      return RAKES_MARGINAL;
    case Verdict::inconclusive:
      break;
  }
  return RAKES_INCONCLUSIVE;
}

rakes_region region_of(const Region& r) {
  return {r.min_re,        r.max_re,       r.min_im,       r.max_im, r.center.real(),
          r.center.imag(), r.min_distance, r.max_distance, r.radius};
}

Mode copy_of(const Eigenpair& pair) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  Mode mode{{pair.value.real(), pair.value.imag(), pair.error.value_or(unknown),
             pair.backward_error, pair.condition.value_or(unknown)},
            space::local_values(pair.vector),
            std::nullopt};
  if (pair.left) mode.left = space::local_values(*pair.left);
  return mode;
}

template <class T>
std::int64_t count_of(const std::vector<T>& items) {
  return static_cast<std::int64_t>(items.size());
}

template <class T>
const T& item(const std::vector<T>& items, std::int64_t index, const char* name) {
  if (index < 0 || index >= count_of(items)) {
    // No index is quoted, since Fortran's are one more.
    throw InputError(
        fmt::format("the index is out of range: the result has {} {}(s)", items.size(), name));
  }
  return items[static_cast<std::size_t>(index)];
}

const Mode& mode_of(const rakes_result* result, std::int64_t index) {
  return item(*required(result, "result").modes, index, "pair");
}

void copy_out(const LocalVector& vector, std::int64_t rows, double* out, const char* name) {
  if (rows != count_of(vector)) {
    throw InputError(fmt::format("the vector has {} entries on this rank, but the array has {}",
                                 vector.size(), rows));
  }
  if (rows > 0 && out == nullptr) refuse_null(name);
  for (const std::complex<double> entry : vector) {
    *out++ = entry.real();
    *out++ = entry.imag();
  }
}

const char* sentence(const std::vector<std::string>& all, std::int64_t index) {
  return index >= 0 && index < count_of(all) ? all[static_cast<std::size_t>(index)].c_str()
                                             : nullptr;
}

}  // namespace

rakes_counts plain(const Counts& counts) {
  return {counts.factorizations, counts.solves, counts.block_solves, counts.restarts};
}

}  // namespace rakes::c

using namespace rakes::c;

rakes_result::rakes_result(rakes::StabilityResult&& result, bool has_verdict, std::int64_t rows)
    : poles(std::move(result.poles)),
      statement(std::move(result.coverage.statement)),
      warnings(std::move(result.warnings)),
      notes(std::move(result.notes)),
      checkpoint_failure(std::move(result.checkpoint_failure)) {
  std::vector<Mode> copies;
  for (rakes::Eigenpair& pair : result.pairs) {
    copies.push_back(copy_of(pair));
    pair = {};
  }
  modes = std::make_shared<const std::vector<Mode>>(std::move(copies));

  summary.count = count_of(*modes);
  summary.size = result.size;
  summary.rows = rows;
  summary.warning_count = count_of(warnings);
  summary.note_count = count_of(notes);
  summary.pole_count = count_of(poles);
  summary.is_converged = result.status == rakes::Status::converged;
  summary.is_certified = result.coverage.certified;
  summary.verdict = has_verdict ? code_of(result.verdict) : RAKES_NO_VERDICT;
  summary.knows_leader = result.knows_leader;
  summary.was_interrupted = result.was_interrupted;
  summary.was_resumed = result.was_resumed;
  summary.radius_holds_spectrum = result.coverage.radius_holds_spectrum;
  summary.miss_probability = result.coverage.miss_probability;
  summary.region = region_of(result.coverage.region);
  summary.counts = plain(result.counts);
  summary.seconds = result.seconds.total;
}

int rakes_result_summary(const rakes_result* result, rakes_summary* summary) {
  return guarded([&] { required(summary, "summary") = required(result, "result").summary; });
}

int rakes_result_pair(const rakes_result* result, int64_t index, rakes_pair* pair) {
  return guarded([&] { required(pair, "pair") = mode_of(result, index).pair; });
}

int rakes_result_vector(const rakes_result* result, int64_t index, int64_t rows, double* x) {
  return guarded([&] { copy_out(mode_of(result, index).right, rows, x, "x"); });
}

int rakes_result_left_vector(const rakes_result* result, int64_t index, int64_t rows, double* y) {
  return guarded([&] {
    const std::optional<LocalVector>& left = mode_of(result, index).left;
    if (!left) {
      throw rakes::InputError(
          "the pair has no left vector: set the option 'left', or else see the warnings");
    }
    copy_out(*left, rows, y, "y");
  });
}

int rakes_result_pole(const rakes_result* result, int64_t index, double* re, double* im) {
  return guarded([&] {
    const std::complex<double> pole = item(required(result, "result").poles, index, "pole");
    required(re, "re") = pole.real();
    required(im, "im") = pole.imag();
  });
}

const char* rakes_result_statement(const rakes_result* result) {
  return result == nullptr ? nullptr : result->statement.c_str();
}

const char* rakes_result_warning(const rakes_result* result, int64_t index) {
  return result == nullptr ? nullptr : sentence(result->warnings, index);
}

const char* rakes_result_note(const rakes_result* result, int64_t index) {
  return result == nullptr ? nullptr : sentence(result->notes, index);
}

const char* rakes_result_checkpoint_failure(const rakes_result* result) {
  if (result == nullptr || result->checkpoint_failure.empty()) return nullptr;
  return result->checkpoint_failure.c_str();
}

void rakes_result_destroy(rakes_result* result) { delete result; }
