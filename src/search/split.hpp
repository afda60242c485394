// A pencil as the parts that are searched in its place, and the way back for their vectors.
#pragma once

#include <optional>

#include "problem/reduction.hpp"
#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// The core is the pencil itself, or similar to it, or what is left of it without the small blocks
/// of its block triangular form. Every member is collective.
class Split {
 public:
  /// Tells the job what it has done. Unless it may simplify, the core is the pencil itself.
  Split(Job& job, Part& whole, bool may_simplify);

  /// The evidence on all parts.
  Findings search(Job& job);
  /// Makes a value's pair one of the whole pencil. Empty if it fails the tolerance there.
  std::optional<Eigenpair> lift(Findings& findings, std::size_t i);

  void forget_factors();
  void add_work_to(Result& result) const;

 private:
  struct Reduced {
    Reduced(const Options& options, space::Time time, const space::MergedPencil& entries,
            problem::Reduction way, const shifted::Hints& hints = {});
    problem::Reduction reduction;
    Part part;
  };

  Eigenpair measured(std::complex<double> value, const space::Block& x) const;
  std::optional<Eigenpair> lift_from_blocks(const Eigenpair& pair);

  Part& whole_;
  std::optional<Reduced> core_;
  std::optional<Reduced> blocks_;
};

}  // namespace rakes::search
