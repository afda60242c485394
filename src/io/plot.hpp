// A result as a picture: the complex plane, and how the run converged. Not collective.
#pragma once

#include <complex>
#include <optional>
#include <rakes/progress.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes::io {

/// What a monitor saw, thinned out so that a long run takes no more room than a short one.
class History {
 public:
  struct Sample {
    double solves = 0;
    double open_cells = 0;
    std::vector<Estimate> wanted;  ///< the most wanted ones
  };

  void record(const Progress& progress);
  const std::vector<Sample>& samples() const { return samples_; }

 private:
  std::vector<Sample> samples_;
  std::size_t stride_ = 1;
  std::size_t calls_ = 0;
};

struct PlotContext {
  /// Any bytes. They are the picture's title and description, and are not drawn.
  std::string title;
  std::string description;
  double tolerance = 0;
  std::optional<std::complex<double>> target = std::nullopt;
  /// Whether each pole stands for its conjugate too.
  bool has_real_basis = false;
  /// Whether the imaginary axis belongs in the picture however far it is.
  bool asks_for_stability = false;
  /// Whether the unit circle takes its place.
  bool is_discrete = false;
};

/// A whole SVG document, for any result: an empty one too.
std::string plot_svg(const Result& result, const History& history, const PlotContext& context);

}  // namespace rakes::io
