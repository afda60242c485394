#include "cli/amplification_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/summary.hpp"
#include "io/amplification_plot.hpp"

namespace rakes::cli {
namespace {

/// What a headline says of the entries of a result.
class Tally {
 public:
  /// Returns whether the gain is the largest so far.
  bool add(double gain, bool has_converged) {
    ++total_;
    converged_ += has_converged ? 1 : 0;
    if (!(gain > largest_)) return false;
    largest_ = gain;
    return true;
  }

  /// `entries` is the noun for several, and `place` that of the largest gain.
  std::string headline(const AmplificationResult& result, std::string_view entry,
                       std::string_view entries, std::string_view gain,
                       const std::string& place) const {
    const std::string all = fmt::format("{} {}", total_, total_ == 1 ? entry : entries);
    std::string text = "Converged at " + all;
    if (result.was_interrupted) {
      text = fmt::format("Interrupted, with {} of {} converged", converged_, all);
    } else if (result.status != Status::converged) {
      text = fmt::format("Not converged at {} of {}", total_ - converged_, all);
    }
    if (largest_ < 0) return text + '.';
    return fmt::format("{}: the largest {}{} is {}, at {}.", text, gain,
                       converged_ == total_ ? "" : " that was found",
                       std::isinf(largest_) ? "infinite" : fmt::format("{:.4g}", largest_), place);
  }

 private:
  std::size_t total_ = 0;
  std::size_t converged_ = 0;
  double largest_ = -1;
};

std::string gain_cell(double gain) {
  if (std::isnan(gain)) return "-";
  return std::isinf(gain) ? "infinite" : fmt::format("{:.6e}", gain);
}

std::vector<std::string> row_of(double place, const std::vector<double>& gains, double error,
                                bool has_converged) {
  std::vector<std::string> row{fmt::format("{:.8g}", place + 0.0)};
  for (const double gain : gains) row.push_back(gain_cell(gain));
  row.push_back(std::isfinite(error) ? fmt::format("{:.1e}", error) : "-");
  row.emplace_back(has_converged ? "yes" : "no");
  return row;
}

const char* norm_of(Weight weight) {
  if (weight == Weight::given) return "the given weight";
  return weight == Weight::mass ? "the energy norm of B" : "the 2-norm";
}

io::Caption caption_of(const std::string& subject, const io::AmplificationInputs& inputs,
                       const AmplificationReport& report) {
  const io::Inputs& files = inputs.pencil;
  return {subject + (files.a.empty() ? "" : " of " + files.a) + (files.b ? " and " + *files.b : ""),
          report.headline + ' ' + report.remarks.front()};
}

/// For some powers of ten, how far the points of at least that norm reach to the right.
std::vector<std::vector<std::string>> level_table(const PseudospectrumResult& result) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  const auto for_each_point = [&](const auto& visit) {
    for (std::size_t j = 0; j < result.im.size(); ++j) {
      for (std::size_t i = 0; i < result.re.size(); ++i) {
        if (result.has_converged[j][i]) visit(result.re[i], result.norm[j][i]);
      }
    }
  };
  for_each_point([&](double, double norm) {
    if (norm == 0 || !std::isfinite(norm)) return;
    least = std::min(least, norm);
    most = std::max(most, norm);
  });
  std::vector<std::vector<std::string>> table{
      {"norm at least", "converged points", "their largest real part"}};
  if (most == 0) return table;
  constexpr int most_rows = 16;
  const int first = static_cast<int>(std::floor(std::log10(least)));
  for (int power = first; power < first + most_rows && std::pow(10, power) <= most; ++power) {
    const double level = std::pow(10, power);
    std::size_t points = 0;
    double reach = result.re.front();
    for_each_point([&](double re, double norm) {
      if (!(norm >= level)) return;
      ++points;
      reach = std::max(reach, re);
    });
    table.push_back(
        {fmt::format("{:.0e}", level), std::to_string(points), fmt::format("{:.6g}", reach + 0.0)});
  }
  return table;
}

std::string in_words(const io::RegionValues& eigenvalues) {
  const std::string values =
      counted(static_cast<std::int64_t>(eigenvalues.values.size()), "eigenvalue");
  return eigenvalues.is_certified
             ? fmt::format("The region holds {}.", values)
             : fmt::format("A short search found {} in the region; there may be more.", values);
}

}  // namespace

AmplificationReport report_of(const ResolventResult& result,
                              const io::AmplificationInputs& inputs) {
  AmplificationReport report;
  std::size_t count = 1;
  for (const Gains& entry : result.frequencies) count = std::max(count, entry.gains.size());
  std::vector<std::string> headings{"omega"};
  for (std::size_t k = 1; k <= count; ++k) {
    headings.push_back(count == 1 ? "gain" : fmt::format("gain {}", k));
  }
  headings.insert(headings.end(), {"error", "converged"});
  report.table.push_back(headings);

  Tally tally;
  std::string place;
  for (const Gains& entry : result.frequencies) {
    std::vector<double> gains = entry.gains;
    gains.resize(count, std::nan(""));
    report.table.push_back(row_of(entry.omega, gains, entry.error, entry.has_converged));
    if (tally.add(gains.front(), entry.has_converged)) place = "omega = " + report.table.back()[0];
  }
  report.headline = tally.headline(result, "frequency", "frequencies", "gain", place);
  report.remarks = {fmt::format("The forcing is measured in {}, and the output in {}.",
                                norm_of(result.input_weight), norm_of(result.weight))};
  report.json = io::amplification_json(result, inputs);
  report.svg = io::amplification_svg(result, caption_of("Gains", inputs, report));
  return report;
}

AmplificationReport report_of(const GrowthResult& result, const io::AmplificationInputs& inputs) {
  AmplificationReport report;
  report.table.push_back({"time", "growth", "error", "converged"});
  Tally tally;
  std::string place;
  for (const Growth& entry : result.times) {
    report.table.push_back(row_of(entry.time, {entry.gain}, entry.error, entry.has_converged));
    if (tally.add(entry.gain, entry.has_converged)) place = "t = " + report.table.back()[0];
  }
  report.headline = tally.headline(result, "time", "times", "growth", place);
  report.remarks = {fmt::format("Growth is a ratio of squares. The states are measured in {}.",
                                norm_of(result.weight))};
  report.json = io::amplification_json(result, inputs);
  report.svg = io::amplification_svg(result, caption_of("Transient growth", inputs, report));
  return report;
}

AmplificationReport report_of(const PseudospectrumResult& result,
                              const io::AmplificationInputs& inputs,
                              const std::optional<io::RegionValues>& eigenvalues) {
  AmplificationReport report;
  Tally tally;
  std::string place;
  for (std::size_t j = 0; j < result.im.size(); ++j) {
    for (std::size_t i = 0; i < result.re.size(); ++i) {
      if (!tally.add(result.norm[j][i], result.has_converged[j][i])) continue;
      place = fmt::format("z = {:.6g}{:+.6g}i", result.re[i] + 0.0, result.im[j] + 0.0);
    }
  }
  report.headline = tally.headline(result, "point", "points", "norm of the resolvent", place);
  report.table = level_table(result);
  report.remarks = {
      fmt::format("The forcing and the state are measured in {}.", norm_of(result.weight))};
  if (eigenvalues) report.remarks.push_back(in_words(*eigenvalues));
  report.json = io::amplification_json(result, inputs, eigenvalues);
  report.svg =
      io::amplification_svg(result, caption_of("Pseudospectrum", inputs, report), eigenvalues);
  return report;
}

}  // namespace rakes::cli
