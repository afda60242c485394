// What a checkpoint holds, as plain data, and a reader for each format. No MPI.
#pragma once

#include <utility>
#include <vector>

#include "certificate/exclusion_map.hpp"
#include "krylov/types.hpp"
#include "space/archive.hpp"

namespace rakes::checkpoint {

/// Its columns are the basis of the search, the weights if any, and the basis of each lane.
struct Snapshot {
  using Complex = std::complex<double>;
  using Index = std::ptrdiff_t;

  struct Run {
    bool is_in_pass = false;
    bool is_following = false;
    bool is_finished = false;
    bool has_looked = false;
    bool is_half_plane_only = false;
    int pass = 0;
    Index restarts = 0;
    Index count = 0;
    Index basis_size = 0;
    double radius = 0;
  } run;

  struct Search {
    bool is_real = true;
    space::Small<Complex> h;
    space::Small<Complex> g;
    Index vectors = 0;
    std::vector<krylov::RitzValue> locked;
  } search;

  struct Cleared {
    std::vector<certificate::Patch> patches;
    double miss_probability = 1;
    /// The start blocks before this one have spent their shares of that probability.
    int draw = 0;
    /// Empty if this one has cleared nothing yet.
    std::optional<std::uint64_t> seed = std::nullopt;
  } cleared;

  struct Factors {
    std::vector<Complex> poles;
    std::vector<std::pair<Complex, Complex>> moves;
    double entries = 0;
    double flops = 0;
    double megabytes = 0;
    double backward_error = 0;
  } factors;

  bool has_weights = false;
  std::vector<certificate::Relation> lanes;
  /// What only steers the run, or nothing.
  std::vector<double> hints;

  /// Throws Malformed unless the parts fit each other, a pencil of this order, and so many columns.
  void check(Index order, std::size_t columns) const;
};

/// The state of a file: the pencil's facts and the question, which other code compares, then the
/// rest.
struct State {
  std::vector<double> pencil;
  std::vector<double> question;
  Snapshot snapshot;
};

/// The latest format.
std::vector<double> encode_state(State state);
/// Throws Malformed.
State decode_format_2(const std::vector<double>& numbers);
/// Reads what follows the question. Throws Malformed.
Snapshot decode_format_1(space::Archive& archive, bool basis_is_real, bool has_given_poles);

}  // namespace rakes::checkpoint
