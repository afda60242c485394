// What is kept of each run, and the figures over all of them.
#pragma once

#include <string>

#include "gauntlet/judge.hpp"
#include "gauntlet/watchdog.hpp"

namespace rakes::gauntlet {

struct Record {
  Ending ending = Ending::finished;
  bool is_certified = false;
  bool has_false_claim = false;
  bool understates_error = false;
  std::vector<double> error_ratios;
  /// For people.
  std::string words;
};

/// As one line, and back.
std::string encoded(const Record& record);
Record decoded(const std::string& line);

class Tally {
 public:
  void add(const Record& record, bool may_use_dense);

  /// No false claim, understated error, crash or killed run.
  bool is_clean() const;
  std::string summary() const;

 private:
  struct Share {
    Index runs = 0;
    Index certified = 0;
  };

  Share all_;
  Share without_dense_;
  Index false_claims_ = 0;
  Index understated_errors_ = 0;
  Index crashes_ = 0;
  Index killed_ = 0;
  std::vector<double> error_ratios_;
};

}  // namespace rakes::gauntlet
