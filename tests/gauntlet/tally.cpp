#include "gauntlet/tally.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace rakes::gauntlet {

std::string encoded(const Record& record) {
  std::string line =
      fmt::format("{} {:d} {:d} {:d} {}", static_cast<int>(record.ending), record.is_certified,
                  record.has_false_claim, record.understates_error, record.error_ratios.size());
  // A stream cannot read "inf" back.
  for (const double ratio : record.error_ratios) {
    line += fmt::format(" {}", ratio < 1e300 ? ratio : 1e300);
  }
  return line + " " + record.words;
}

Record decoded(const std::string& line) {
  std::istringstream fields(line);
  Record record;
  int ending = 0;
  Index count = 0;
  fields >> ending >> record.is_certified >> record.has_false_claim >> record.understates_error >>
      count;
  record.ending = static_cast<Ending>(ending);
  record.error_ratios.resize(count);
  for (double& ratio : record.error_ratios) fields >> ratio;
  std::getline(fields.ignore(), record.words);
  return record;
}

void Tally::add(const Record& record, bool may_use_dense) {
  const auto count = [&](Share& share) {
    ++share.runs;
    if (record.is_certified && !record.has_false_claim) ++share.certified;
  };
  count(all_);
  if (!may_use_dense) count(without_dense_);
  if (record.has_false_claim) ++false_claims_;
  if (record.understates_error) ++understated_errors_;
  if (record.ending == Ending::crashed) ++crashes_;
  if (record.ending == Ending::killed) ++killed_;
  error_ratios_.insert(error_ratios_.end(), record.error_ratios.begin(), record.error_ratios.end());
}

bool Tally::is_clean() const {
  return false_claims_ + understated_errors_ + crashes_ + killed_ == 0;
}

std::string Tally::summary() const {
  const auto certified = [](const Share& share) {
    return fmt::format("{} of {} ({:.1f}%)", share.certified, share.runs,
                       100 * static_cast<double>(share.certified) /
                           std::max(static_cast<double>(share.runs), 1.0));
  };
  std::vector<double> ratios = error_ratios_;
  std::sort(ratios.begin(), ratios.end());
  const std::string median = ratios.empty() ? "no simple value has an error"
                                            : fmt::format("{:.3g}, over {} simple values",
                                                          ratios[ratios.size() / 2], ratios.size());
  return fmt::format(
      "runs                               {}\n"
      "with a false claim                 {}\n"
      "crashed                            {}\n"
      "killed                             {}\n"
      "certified                          {}\n"
      "certified with --dense never       {}\n"
      "true error above ten times error   {}\n"
      "median of error / true error       {}\n",
      all_.runs, false_claims_, crashes_, killed_, certified(all_), certified(without_dense_),
      understated_errors_, median);
}

}  // namespace rakes::gauntlet
