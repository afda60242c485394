// The frontal LU for distributed matrices and vectors. Rank 0 does the work. Every member but the
// accessors is collective.
#pragma once

#include <memory>
#include <optional>

#include "frontal/lu.hpp"
#include "space/gather.hpp"

namespace rakes::shifted {

class KeptOrdering;

class FrontalPattern {
 public:
  /// The pattern of the entries must outlive this.
  FrontalPattern(const space::MergedPencil& entries, const frontal::Plan& plan,
                 KeptOrdering* kept = nullptr);

  const space::Layout& layout() const { return entries_.layout; }
  /// These two are for rank 0.
  frontal::Pattern pattern() const;
  const std::shared_ptr<frontal::Solver>& solver() const { return solver_; }

 private:
  const space::MergedPencil& entries_;
  /// On more than one rank.
  std::optional<space::GatheredPattern> gathered_;
  std::shared_ptr<frontal::Solver> solver_;
};

template <class T>
class FrontalFactors {
 public:
  /// Takes a value for each entry of this rank; a complex one as two doubles.
  FrontalFactors(const FrontalPattern& pattern, const double* values, std::size_t count,
                 const frontal::Pivoting& pivoting);

  struct Summary {
    frontal::Status status = frontal::Status::factorized;
    double entries = 0;
    double flops = 0;
    double bytes = 0;
  };
  const Summary& summary() const { return summary_; }

  /// If T is complex, each pair of columns is one vector.
  space::Block solve(frontal::Operation operation, const space::Block& rhs) const;

 private:
  std::optional<frontal::Lu<T>> lu_;
  Summary summary_;
};

}  // namespace rakes::shifted
