// Gains, growth and pseudospectra in every form that the program and Python show. Not collective.
#pragma once

#include <optional>
#include <rakes/amplification.hpp>
#include <string>
#include <vector>

#include "io/amplification_json.hpp"

namespace rakes::cli {

struct AmplificationReport {
  /// The answer in a sentence.
  std::string headline;
  /// The first row holds the headings.
  std::vector<std::vector<std::string>> table;
  /// Sentences that follow the table.
  std::vector<std::string> remarks;
  std::string json;
  std::string svg;
};

AmplificationReport report_of(const ResolventResult& result, const io::AmplificationInputs& inputs);
AmplificationReport report_of(const GrowthResult& result, const io::AmplificationInputs& inputs);
AmplificationReport report_of(const PseudospectrumResult& result,
                              const io::AmplificationInputs& inputs,
                              const std::optional<io::RegionValues>& eigenvalues);

}  // namespace rakes::cli
