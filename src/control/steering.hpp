// Turns tasks into the poles and the steps of an action, with the rule of poles/rule.hpp.
#pragma once

#include "control/turn.hpp"
#include "poles/rule.hpp"

namespace rakes::control {

/// A sweep keeps no progress but what it has cleared, and its Ritz values are poor at first. So
/// once it has chosen its poles it keeps them, until the first has done its hardest task.
struct Leg {
  std::vector<std::optional<Complex>> poles;
  Complex aim;
  /// What the model expects of the first pole, and for all the work.
  double steps = 0;
  double cost = 0;
  Index steps_taken = 0;

  template <class Archive>
  void persist(Archive& archive) {
    archive(poles, aim, steps, cost, steps_taken);
  }
};

class Steering {
 public:
  /// For a sweep or a pass that follows a failure.
  enum class Remedy {
    none,
    come_near,   ///< the steps were too slow at the first task
    move_again,  ///< they were too noisy there
    stay,        ///< at the pole that one of those chose
  };
  struct Work {
    std::vector<region::Task> tasks;
    std::vector<region::Disc> spectrum;
    poles::CostModel costs;
    /// Of the look that follows the steps.
    double overhead = 0;
    Remedy remedy = Remedy::none;
    /// The pair and the Ritz values of the basis at work, if it has begun.
    const certificate::Relation* pair = nullptr;
    const std::vector<RitzValue>* values = nullptr;
  };

  /// Sets the poles and the steps of the search.
  void steer_search(const Request& request, const Observation& seen, const Work& work,
                    Action& action) const;
  /// For the certifier: a pole for each group that has something to do.
  Leg steer_sweep(const Request& request, const Observation& seen, const Work& work) const;
  /// Sets the user's poles, from the one whose turn it is.
  void give_poles(const Request& request, Action& action) const;

  /// Keeps a pair that is about to be dropped, for what it shows of the resolvent.
  void remember(const certificate::Relation& pair, const std::vector<RitzValue>& values);
  /// Takes what the steps of an action have cost.
  void learn(const Effect& effect, double cost);
  bool is_current(Complex pole) const {
    return std::find(current_.begin(), current_.end(), pole) != current_.end();
  }

  template <class Archive>
  void persist(Archive& archive) {
    archive(turn_, spent_, factorizations_, current_);
  }

 private:
  poles::Choice choose(const Request& request, const Observation& seen, const Work& work,
                       const std::vector<std::size_t>& groups) const;

  std::size_t turn_ = 0;
  double spent_ = 0;  ///< since the last new pole
  Index factorizations_ = 0;
  std::vector<Complex> current_;
  /// The two largest. A checkpoint does without.
  std::vector<std::pair<certificate::Relation, std::vector<RitzValue>>> earlier_pairs_;
};

}  // namespace rakes::control
