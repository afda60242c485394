// What one pass of the search is to converge.
#pragma once

#include "control/picture.hpp"

namespace rakes::control {

struct Mission {
  /// Whether the pass converges whatever it sees of the wanted values. Otherwise it looks at the
  /// places below, and leaves rough values elsewhere to the certifier.
  bool is_free = true;
  std::vector<region::Disc> places;
  /// Those of later passes. One for all would jump between poles far apart, and lose its accuracy.
  std::vector<region::Disc> waiting;
  /// Values with a higher key are not needed.
  double enough_at = infinity;

  /// The columns that the pass has added, and how many it had when it last made progress.
  Index columns = 0;
  Index columns_at_best = 0;
  double best_progress = 0;

  /// Takes on the innermost places, as many as the working room of a basis serves.
  static Mission at(std::vector<region::Disc> places, double enough_at);

  /// Fits the needed values to the mission, and returns the work that is left.
  std::vector<region::Task> focus(const Request& request, Picture& picture) const;
  /// No later pass need look for a value that has been locked.
  void strike_off(Complex z);
  /// Takes a focused picture. Returns the columns since the needed values last gained on the whole.
  Index note_progress(const Picture& picture);

  template <class Archive>
  void persist(Archive& archive) {
    archive(is_free, places, waiting, enough_at, columns, columns_at_best, best_progress);
  }
};

}  // namespace rakes::control
