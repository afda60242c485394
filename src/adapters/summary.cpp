#include "adapters/summary.hpp"

#include <fmt/format.h>

#include <ostream>

namespace rakes::adapters {
namespace {

bool has_all_values(const Result& result, const Options& options) {
  return result.status == Status::converged &&
         (options.region || result.pairs.size() >= static_cast<std::size_t>(options.count));
}

bool lacks_certificate(const Result& result) {
  return result.coverage.requested && !result.coverage.certified;
}

}  // namespace

bool is_complete(const Result& result, const Options& options) {
  return has_all_values(result, options) && !lacks_certificate(result);
}

void print_values(const Result& result, std::ostream& out) {
  out << fmt::format("rakes: {} eigenvalues from {} factorisations and {} solves\n",
                     result.pairs.size(), result.counts.factorizations, result.counts.solves);
  for (const Eigenpair& pair : result.pairs) {
    out << fmt::format("{:20.12e} {:+.12e}i   backward error {:.1e}\n", pair.value.real(),
                       pair.value.imag(), pair.backward_error);
  }
  out << result.coverage.statement << '\n';
}

void print_warnings(const Result& result, const Options& options, std::ostream& out) {
  const auto warn = [&](const std::string& text) { out << "rakes: warning: " << text << '\n'; };
  for (const std::string& warning : result.warnings) warn(warning);
  if (!has_all_values(result, options)) {
    warn(fmt::format("The answer is not complete: {} eigenvalues converged.", result.pairs.size()));
  }
  if (lacks_certificate(result)) warn(result.coverage.statement);
}

}  // namespace rakes::adapters
