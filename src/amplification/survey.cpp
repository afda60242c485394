#include "amplification/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "amplification/model.hpp"

namespace rakes::amplification {
namespace {

using Indices = std::vector<std::size_t>;

/// True solves aim this far below the tolerance, so that they can judge the model.
constexpr double sharper = 0.1;
/// A full model is dropped once it has failed at so many points more than it has served.
constexpr int patience = 8;

/// Splits the points across their longer extent.
std::pair<Indices, Indices> halves(const std::vector<Complex>& points, Indices some) {
  const auto by_re = [&](std::size_t i, std::size_t j) {
    return std::pair(points[i].real(), i) < std::pair(points[j].real(), j);
  };
  const auto by_im = [&](std::size_t i, std::size_t j) {
    return std::pair(points[i].imag(), i) < std::pair(points[j].imag(), j);
  };
  const auto [left, right] = std::minmax_element(some.begin(), some.end(), by_re);
  const auto [low, high] = std::minmax_element(some.begin(), some.end(), by_im);
  if ((points[*right] - points[*left]).real() > (points[*high] - points[*low]).imag()) {
    std::sort(some.begin(), some.end(), by_re);
  } else {
    std::sort(some.begin(), some.end(), by_im);
  }
  const auto middle = some.begin() + static_cast<Index>(some.size() / 2);
  return {{some.begin(), middle}, {middle, some.end()}};
}

/// The two ends, the middle of all other points, then those of their halves, and so on. Poles thus
/// spread evenly, and the model need not reach beyond them.
Indices coarse_to_fine(const std::vector<Complex>& points, const Indices& some) {
  if (some.size() < 3) return some;
  auto [inner, upper] = halves(points, some);
  Indices order{inner.front(), upper.back()};
  inner.erase(inner.begin());
  inner.insert(inner.end(), upper.begin(), upper.end() - 1);
  for (std::deque<Indices> cells{inner}; !cells.empty(); cells.pop_front()) {
    if (cells.front().empty()) continue;
    auto [first, second] = halves(points, cells.front());
    Complex centre = 0;
    for (const std::size_t i : cells.front())
      centre += points[i] / static_cast<double>(cells.front().size());
    const auto middle = std::min_element(second.begin(), second.end(), [&](auto i, auto j) {
      return std::norm(points[i] - centre) < std::norm(points[j] - centre);
    });
    order.push_back(*middle);
    second.erase(middle);
    cells.push_back(std::move(first));
    cells.push_back(std::move(second));
  }
  return order;
}

class Survey {
 public:
  Survey(const Transfer& transfer, const SurveyRequest& request, search::Job& job)
      : transfer_(transfer), request_(request), job_(job), points_(request.points) {
    for (Complex& z : points_) {
      if (transfer.has_symmetry() && z.imag() < 0) z = std::conj(z);
      answers_.push_back(filled(request.count, not_a_number));
    }
  }

  std::vector<Triplets> run() {
    std::vector<Indices> tiles{Indices(points_.size())};
    std::iota(tiles[0].begin(), tiles[0].end(), std::size_t{0});
    while (!tiles.empty() && !job_.was_stopped()) {
      const Indices left = cover(tiles.back());
      tiles.pop_back();
      if (left.empty()) continue;
      auto [first, second] = halves(points_, left);
      tiles.push_back(std::move(second));
      if (!first.empty()) tiles.push_back(std::move(first));
    }
    return std::move(answers_);
  }

 private:
  /// Serves what one model can, and returns the other points.
  Indices cover(const Indices& tile) {
    Model model(transfer_, request_.count);
    const bool fits_a_pole = model.has_room();
    Indices modelled;
    Indices left;
    int failures = 0;
    for (const std::size_t i : coarse_to_fine(points_, tile)) {
      if (job_.should_stop()) break;
      std::optional<Triplets> guess;
      if (failures < patience) guess = model.triplets_at(points_[i], request_.keeps_vectors);
      if (guess) guess->errors *= distrust_;
      if (guess && is_accurate(*guess)) {
        modelled.push_back(i);
        failures -= model.has_room() ? 0 : 1;
        keep(i, std::move(*guess));
      } else if (model.has_room() || !fits_a_pole) {
        keep(i, solve_at(i, model.has_room() && tile.size() > 1 ? &model : nullptr));
      } else {
        ++failures;
        left.push_back(i);
      }
    }
    audit(std::move(modelled), left);
    return left;
  }

  /// Solves where the model is least sure. If it was worse than it said, all its errors grow. Until
  /// a solve that meets the tolerance has borne the model out, its errors are not known.
  void audit(Indices modelled, Indices& left) {
    while (!modelled.empty() && !job_.should_stop()) {
      const auto worst = std::max_element(modelled.begin(), modelled.end(), [&](auto i, auto j) {
        return answers_[i].relative_error() < answers_[j].relative_error();
      });
      const std::size_t i = *worst;
      modelled.erase(worst);
      const Values guess = answers_[i];
      --done_;
      keep(i, solve_at(i, nullptr));
      const Eigen::ArrayXd miss = (guess.values - answers_[i].values).cwiseAbs();
      const Eigen::ArrayXd allowed = guess.errors + answers_[i].errors;
      const double excess =
          miss.allFinite() ? (miss > allowed).select(miss / allowed, 1).maxCoeff() : 1;
      if (excess <= 1 && is_accurate(answers_[i])) return;
      if (excess <= 1) continue;
      distrust_ *= 2 * excess;
      for (const std::size_t j : std::exchange(modelled, {})) {
        answers_[j].errors *= 2 * excess;
        const bool stays = is_accurate(answers_[j]);
        (stays ? modelled : left).push_back(j);
        done_ -= stays ? 0 : 1;
      }
    }
    for (const std::size_t i : modelled) answers_[i].errors.setConstant(infinity);
  }

  bool is_accurate(const Values& values) const {
    return !transfer_.system().layout().comm().any(values.relative_error() > request_.tolerance);
  }

  Triplets solve_at(std::size_t i, Model* model) {
    System& system = transfer_.system();
    const Complex z = points_[i];
    try {
      system.cache().forget_all();
      if (!system.prepare(z)) return filled(request_.count, infinity);
      Triplets triplets = transfer_.triplets_at(z, request_.count, sharper * request_.tolerance,
                                                [&] { return job_.should_stop(); });
      if (!triplets.values.allFinite() || job_.was_stopped()) return triplets;
      add_rounding(z, triplets);
      if (model != nullptr) model->add_pole(z, triplets);
      return triplets;
    } catch (const shifted::SolveFailure& failure) {
      if (!std::exchange(has_failed_, true))
        job_.warn(fmt::format("Not every point has a value: {}.", failure.what()));
      return filled(request_.count, not_a_number);
    }
  }

  /// One step of refinement shows how far the errors of the solves move each output.
  void add_rounding(Complex z, Triplets& triplets) const {
    if (!triplets.inputs) return;
    System& system = transfer_.system();
    const Index listed = std::min(count_of(*triplets.inputs), request_.count);
    Block r = transfer_.load(triplets.inputs->copy(2 * listed));
    r.add(-1, system.shifted(z, system.solve(z, r, Form::plain), Form::plain));
    const Eigen::VectorXd moves =
        transfer_.output_norm().of(transfer_.output(system.solve(z, r, Form::plain)));
    triplets.errors.head(listed) += 2 * moves;
  }

  void keep(std::size_t i, Triplets triplets) {
    for (std::optional<Block>* vectors : {&triplets.inputs, &triplets.outputs}) {
      if (!request_.keeps_vectors) vectors->reset();
      if (*vectors && points_[i] != request_.points[i]) (*vectors)->conjugate(count_of(**vectors));
    }
    answers_[i] = std::move(triplets);
    request_.report(++done_);
  }

  const Transfer& transfer_;
  const SurveyRequest& request_;
  search::Job& job_;
  /// For a real system, in the upper half-plane.
  std::vector<Complex> points_;
  std::vector<Triplets> answers_;
  std::size_t done_ = 0;
  /// The factor on the model's errors.
  double distrust_ = 1;
  bool has_failed_ = false;
};

}  // namespace

std::vector<Triplets> survey(const Transfer& transfer, const SurveyRequest& request,
                             search::Job& job) {
  return Survey(transfer, request, job).run();
}

}  // namespace rakes::amplification
