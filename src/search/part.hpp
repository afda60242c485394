// A pencil whose eigenvalues are some of those asked about, with what it takes to search it.
#pragma once

#include <memory>
#include <rakes/options.hpp>
#include <vector>

#include "problem/bands.hpp"
#include "shifted/factor_cache.hpp"
#include "shifted/hints.hpp"

namespace rakes::search {

/// The members that are not const are collective. What they return is made when first asked for.
class Part {
 public:
  /// Collective. The vectors and solvers of the options are those for this pencil.
  Part(std::shared_ptr<space::ScaledPencil> pencil, Options options,
       const shifted::Hints& hints = {});

  /// With the unit that is typical of its rows.
  const space::ScaledPencil& pencil() const { return *pencil_; }
  const Options& options() const { return options_; }
  const shifted::Hints& hints() const { return hints_; }
  const std::vector<problem::Band>& bands() const { return bands_; }
  std::size_t band_of(std::complex<double> value) const;

  /// Gives the far end of the spectrum a band of its own, if there is only one and the place lies
  /// that far out. False otherwise.
  bool add_band_for(std::complex<double> place);

  /// Moves the edge between this band and the next.
  void move_edge(std::size_t band, double modulus) {
    bands_[band].outer = bands_[band + 1].inner = modulus;
  }

  /// With the unit of a band.
  space::ScaledPencil& pencil_of(std::size_t band);
  /// Frees the factorisations of the other bands, since there is one budget for all.
  shifted::FactorCache& cache_of(std::size_t band);
  /// Frees every factorisation, which a destructor cannot do if it runs on some ranks only.
  void forget_factors();

  /// Adds the counts, the seconds and the poles.
  void add_work_to(Result& result) const;

  /// The operations that the dense kernel would take, in the units of tuning::Costs. Infinite
  /// where it may not be used.
  double dense_cost = std::numeric_limits<double>::infinity();
  /// The operations of its searches so far, and the shares of the miss probability that they took.
  double spent = 0;
  int draws = 0;
  /// The shares that searches of a simplified form have taken.
  int first_draw = 0;

 private:
  struct Workspace {
    std::shared_ptr<space::ScaledPencil> pencil;
    std::unique_ptr<shifted::FactorCache> cache;
  };

  std::shared_ptr<space::ScaledPencil> pencil_;
  Options options_;
  shifted::Hints hints_;
  std::vector<problem::Band> bands_;
  std::vector<Workspace> workspaces_;
};

}  // namespace rakes::search
