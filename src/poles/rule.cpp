#include "poles/rule.hpp"

#include <algorithm>

namespace rakes::poles {
namespace {

using region::infinity;
using region::modulus;
using region::Task;

class Model {
 public:
  explicit Model(const Situation& situation) : now_(situation) {
    for (const Task& task : now_.tasks) clearances_.push_back(clearance(task.place));
  }

  /// A pole, with what a step costs, and the logarithm of what it gains at each task.
  struct Offer {
    Complex pole;
    double step = 0;
    std::vector<double> gains;
  };
  struct Plan {
    double cost = 0;
    std::vector<double> steps;         ///< for each pole
    std::vector<std::size_t> best;     ///< for each task, its pole
    std::vector<std::size_t> hardest;  ///< the tasks that took steps, hardest first
  };

  Offer offer(Complex pole) const {
    const bool is_real = pole.imag() == 0;
    Offer offer{pole, now_.costs.step(is_real) * (now_.effort ? now_.effort(pole) : 1), {}};
    const double own = clearance(pole);
    for (std::size_t i = 0; i < clearances_.size(); ++i) {
      const auto gain = [&](Complex p) {
        const double product = 4 * own * clearances_[i];
        const double square = std::norm(now_.tasks[i].place - p);
        return std::log1p(product / (square + region::epsilon * product)) / 2 *
               tuning::poles.efficiency;
      };
      offer.gains.push_back(gain(pole) +
                            (now_.costs.basis_is_real && !is_real ? gain(std::conj(pole)) : 0));
    }
    return offer;
  }

  /// Gives the hardest task the steps that it needs at its best pole, then the next, and so on.
  Plan plan(const std::vector<Offer>& pool) const {
    Plan plan{0, std::vector<double>(pool.size()), {}, {}};
    std::vector<double> left;
    std::vector<double> prices;
    for (std::size_t i = 0; i < now_.tasks.size(); ++i) {
      const auto price = [&](const Offer& offer) { return offer.step / offer.gains[i]; };
      const auto best =
          std::min_element(pool.begin(), pool.end(),
                           [&](const auto& x, const auto& y) { return price(x) < price(y); });
      plan.best.push_back(static_cast<std::size_t>(best - pool.begin()));
      prices.push_back(price(*best));
      left.push_back(std::max(now_.tasks[i].excess, 0.1));
    }
    while (plan.hardest.size() < left.size()) {
      std::size_t i = 0;
      for (std::size_t j = 1; j < left.size(); ++j) {
        if (left[j] * prices[j] > left[i] * prices[i]) i = j;
      }
      if (!(left[i] > 0)) break;
      const Offer& offer = pool[plan.best[i]];
      const double steps = left[i] / offer.gains[i];
      plan.steps[plan.best[i]] += steps;
      plan.hardest.push_back(i);
      for (std::size_t j = 0; j < left.size(); ++j) left[j] -= steps * offer.gains[j];
      left[i] = 0;
    }
    for (std::size_t p = 0; p < pool.size(); ++p) {
      const double growth = now_.costs.growth(pool[p].pole.imag() == 0);
      const double doubling = tuning::poles.doubling_columns / std::sqrt(growth);
      double& steps = plan.steps[p];
      steps = doubling * (std::sqrt(1 + 2 * steps / doubling) - 1);
      const bool is_real = pool[p].pole.imag() == 0;
      const auto step_at = [&](double share) {
        CostModel later = now_.costs;
        const double grown = std::min(share * growth * steps, now_.room);
        later.columns += grown;
        later.active += grown;
        return later.step(is_real) +
               later.extraction() * growth / std::max(later.active / 5, growth);
      };
      plan.cost +=
          steps * pool[p].step / now_.costs.step(is_real) * (step_at(0.2) + step_at(0.8)) / 2;
    }
    return plan;
  }

  /// Places for a new pole: from beside a task to well away from the spectrum, and on the real
  /// axis.
  std::vector<Complex> places_for(std::size_t task) const {
    const Complex z = now_.tasks[task].place;
    const Complex away = away_from(z);
    std::vector<Complex> places;
    for (const double factor : {1, 4, 16, 64}) {
      const double standoff = factor * tuning::poles.standoff;
      places.push_back(z + standoff * clearances_[task] * away);
      if (!now_.costs.pencil_is_real) continue;
      // Seen from its own clearance, a pole this near the axis is as good as a real one.
      if (std::abs(places.back().imag()) < tuning::poles.standoff * clearance(places.back())) {
        places.back() = places.back().real();
      } else {
        places.emplace_back(
            z.real() +
            std::copysign(standoff * std::hypot(z.imag(), clearances_[task]), away.real()));
      }
    }
    return places;
  }

  Complex away_from(Complex z) const { return now_.ordering.keeping_wanted(z, outwards(z)); }

  /// d(z). The few nearest values do not count, since a step or two takes each of them out.
  double clearance(Complex z) const {
    std::vector<double> squares(nearest_, std::pow(1 + modulus(z), 2));
    for (const region::Disc& value : now_.spectrum) squares.push_back(square_distance(value, z));
    const auto last =
        squares.begin() +
        static_cast<Index>(std::clamp<std::size_t>(now_.spectrum.size(), 1, nearest_)) - 1;
    std::nth_element(squares.begin(), last, squares.end());
    return *last > 0 ? std::sqrt(*last) : 1 + modulus(z);
  }

 private:
  /// The direction of the field that the spectrum would make as charges.
  Complex outwards(Complex z) const {
    Complex field = 0;
    for (const region::Disc& value : now_.spectrum) {
      if (value.centre != z) field += (z - value.centre) / square_distance(value, z);
    }
    return std::isnormal(modulus(field)) ? field / modulus(field) : 1;
  }

  static double square_distance(const region::Disc& value, Complex z) {
    return std::norm(z - value.centre) + value.radius * value.radius;
  }

  const Situation& now_;
  std::size_t nearest_ = tuning::poles.nearest_values;
  std::vector<double> clearances_;
};

bool is_sound(const Situation& now, Complex pole, double limit) {
  return !now.amplification || now.amplification(pole) <= limit;
}

/// Tries two new poles in turn, each the best for the hardest tasks, and keeps as many as pay.
/// Returns the cost of their factorisations.
double buy_poles(const Situation& now, const Model& model, std::vector<Model::Offer>& pool) {
  const double cheapest = now.costs.factorization(true);
  // The longer the cached poles have failed to finish, the less the model's optimism is believed.
  const double doubt = std::max(1.0, now.spent / (tuning::poles.trusted_spending * cheapest));
  std::vector<std::size_t> sites{static_cast<std::size_t>(&worst_of(now.tasks) - now.tasks.data())};
  double least = infinity;
  if (!pool.empty()) {
    const Model::Plan present = model.plan(pool);
    if (now.spent < now.patience * cheapest) return 0;
    least = doubt * present.cost;
    sites = present.hardest;
  }
  std::size_t kept = pool.size();
  double price = 0;
  double spent = 0;
  for (int round = 0; round < 2 && spent + cheapest < least; ++round) {
    sites.resize(std::min<std::size_t>(sites.size(), 2));
    std::vector<std::pair<double, Model::Offer>> offers;
    for (const std::size_t site : sites) {
      for (const Complex place : model.places_for(site)) {
        pool.push_back(model.offer(place));
        const double cost =
            doubt * model.plan(pool).cost + now.costs.factorization(place.imag() == 0);
        offers.emplace_back(std::isnan(cost) ? infinity : cost, std::move(pool.back()));
        pool.pop_back();
      }
    }
    std::stable_sort(offers.begin(), offers.end(),
                     [](const auto& x, const auto& y) { return x.first < y.first; });
    auto best = std::find_if(offers.begin(), offers.end(), [&](const auto& offer) {
      return is_sound(now, offer.second.pole, tuning::poles.amplification);
    });
    if (best == offers.end() && (!pool.empty() || offers.empty())) break;
    if (best == offers.end()) --best;
    const double lowest = best->first;
    pool.push_back(best->second);
    const double total = spent + lowest;
    spent += now.costs.factorization(pool.back().pole.imag() == 0);
    if (total < least || kept == 0) {
      least = total;
      kept = pool.size();
      price = spent;
    }
    sites = model.plan(pool).hardest;
  }
  pool.resize(kept);
  return price;
}

}  // namespace

// The current pole finishes its share first, and new ones come last, when more is known. The outer
// ones go before the inner.
Choice choose(const Situation& situation) {
  const Model model(situation);
  std::vector<Model::Offer> pool;
  for (const Complex pole : situation.cached) {
    // One that is paid for may lose a digit more, and one that is all there may be, any number.
    if (std::isinf(situation.patience) ||
        is_sound(situation, pole, 10 * tuning::poles.amplification))
      pool.push_back(model.offer(pole));
  }
  const std::size_t cached = pool.size();
  const double price = buy_poles(situation, model, pool);
  const Model::Plan plan = model.plan(pool);
  const auto rank = [&](std::size_t p) {
    const int kind = pool[p].pole == situation.current ? 3 : p < cached ? 2 : 1;
    return std::pair(plan.steps[p] >= 1 ? kind : 0,
                     plan.steps[p] >= 1 ? modulus(pool[p].pole) : plan.steps[p]);
  };
  std::size_t first = 0;
  for (std::size_t p = 1; p < pool.size(); ++p) {
    if (rank(p) > rank(first)) first = p;
  }
  Choice choice{pool[first].pole, plan.steps[first], plan.cost + price, {}};
  for (std::size_t i = 0; i < plan.best.size(); ++i) {
    if (plan.best[i] != first) choice.left.push_back(situation.tasks[i]);
  }
  const auto aim = std::find_if(plan.hardest.begin(), plan.hardest.end(),
                                [&](std::size_t i) { return plan.best[i] == first; });
  choice.aim = situation.tasks[aim == plan.hardest.end() ? 0 : *aim].place;
  return choice;
}

Choice choose_again(const Situation& situation) {
  const Model model(situation);
  const Complex z = situation.tasks.front().place;
  const double clearance = model.clearance(z);
  double standoff = 4 * tuning::poles.standoff * clearance;
  if (situation.current && modulus(*situation.current - z) < 100 * clearance)
    standoff = std::max(standoff, 5 * modulus(*situation.current - z));
  Complex pole = z + standoff * model.away_from(z);
  if (situation.costs.pencil_is_real && std::abs(pole.imag()) < tuning::poles.standoff * standoff)
    pole = pole.real();
  const Model::Plan plan = model.plan({model.offer(pole)});
  return {pole, plan.steps.front(), plan.cost, {}, z};
}

// Steps beyond the need are wasted, and so are extractions. Early on, the model knows little.
Index batch(const CostModel& costs, Complex pole, double expected, double overhead,
            std::size_t known) {
  const double ratio = overhead / costs.step(pole.imag() == 0);
  const double least = 1 + std::min(ratio, 2 * costs.width + costs.active / 32);
  const double depth = std::max(costs.active, static_cast<double>(known)) / costs.width;
  const double most = std::max(least, std::min(6 + depth / 2, 1 + 10 * std::sqrt(ratio)));
  return static_cast<Index>(expected > 0 ? std::clamp(expected, least, most) : least);
}

}  // namespace rakes::poles
