#include "shifted/mumps_instance.hpp"

#include <dmumps_c.h>
#include <fmt/format.h>
#include <zmumps_c.h>

#include <algorithm>
#include <exception>
#include <numeric>
#include <optional>
#include <rakes/error.hpp>

#include "shifted/shifted_entry.hpp"
#include "space/routing.hpp"

namespace rakes::shifted {
namespace {

enum Job { initialise = -1, terminate = -2, analysis = 1, factorization = 2, solution = 3 };
/// Values of ICNTL(7). Without METIS, MUMPS takes the best ordering that it was built with.
enum Ordering { given = 1, minimum_fill = 2, nested_dissection = 5, minimum_degree = 6 };

/// Nested dissection costs what it saves in several factorisations and their solves, from this many
/// flops per matrix entry on; and what it saves in one, from that many real flops.
constexpr double dissection_pays_for_several = 500;
constexpr double dissection_pays_for_one = 2500;
/// Minimum fill takes quadratic time over a row or column with this many times sqrt(n) entries.
/// MUMPS' minimum degree sets such lines aside.
constexpr double dense_line = 10;
/// PORD ends the process on a graph that it cannot cut, so nearly full matrices are not dissected.
constexpr double densest_dissected = 0.1;
/// The workspace doubles on demand, up to this many per cent above MUMPS' estimate.
constexpr MUMPS_INT most_extra_workspace = 100000;
/// CNTL(1) for a second attempt; MUMPS' default is 0.01.
constexpr double strict_pivot_threshold = 0.5;

/// -11, -12, -14 and -15 come from a solve, but the workspace is that of the factorisation.
bool needs_more_workspace(MUMPS_INT code) {
  return code == -8 || code == -9 || code == -11 || code == -12 || code == -14 || code == -15 ||
         code == -17 || code == -20;
}
bool is_singular(MUMPS_INT code) { return code == -6 || code == -10; }
bool is_out_of_memory(MUMPS_INT code) { return code == -5 || code == -7 || code == -13; }

void call(DMUMPS_STRUC_C& state) { dmumps_c(&state); }
void call(ZMUMPS_STRUC_C& state) { zmumps_c(&state); }
double* entries_of(std::vector<double>& values) { return values.data(); }
ZMUMPS_COMPLEX* entries_of(std::vector<Complex>& values) {
  return reinterpret_cast<ZMUMPS_COMPLEX*>(values.data());
}

/// Calls visit(row, local column, entry) for the chosen entries, and for those on the diagonal.
template <class Visit>
void for_each_of(EntriesOf chosen, const space::MergedPencil& pencil, Visit&& visit) {
  pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    if (chosen == EntriesOf::pencil || i == j || pencil.a[k] != 0.0) visit(i, j, k);
  });
}

template <class Scalar>
class Instance final : public MumpsInstance {
  static constexpr bool is_complex = std::is_same_v<Scalar, Complex>;
  static constexpr double real_flops_per_flop = is_complex ? 4 : 1;

 public:
  Instance(const space::MergedPencil& pencil, MumpsPattern& pattern, const Pole& pole,
           Pivoting pivoting)
      : pencil_(pencil), comm_(pencil.layout.comm()), pattern_(pattern), pole_(pole) {
    state_.par = 1;
    state_.sym = 0;
    state_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(comm_.raw()));
    check(run(initialise));
    icntl(1) = icntl(2) = icntl(3) = -1;  // no output streams
    icntl(4) = 0;
    icntl(6) = 0;  // no column permutation, which would tie the ordering to one pole's values
    // By default its OpenMP threads take every core, and from release 5.8 work on subtrees too.
    icntl(16) = pattern.threads;
    if (pattern.threads == 1) icntl(48) = 0;
    icntl(18) = comm_.size() > 1 ? 3 : 0;  // distributed; on one rank that only adds copies
    icntl(28) = 1;  // sequential analysis: the only kind that takes a given ordering
    if (pivoting == Pivoting::strict) state_.cntl[0] = strict_pivot_threshold;
    state_.n = static_cast<MUMPS_INT>(pencil.layout.size());
    state_.nnz = state_.nnz_loc = static_cast<MUMPS_INT8>(pattern.rows.size());
    state_.irn = state_.irn_loc = pattern.rows.data();
    state_.jcn = state_.jcn_loc = pattern.columns.data();
  }
  // Ending MUMPS is collective. An exception may be this rank's alone, and must then reach the
  // caller, who can end the job; that is worth a leak.
  ~Instance() override {
    if (comm_.size() == 1 || has_failed_ || std::uncaught_exceptions() == exceptions_) {
      run(terminate);
    }
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  void analyze() override {
    const bool is_first = pattern_.flops == 0;
    if (is_first) {
      check(analyze_with(pattern_.has_dense_line ? minimum_degree : minimum_fill));
      keep_ordering();
    }
    const double worthwhile =
        is_first ? dissection_pays_for_one / real_flops_per_flop : dissection_pays_for_several;
    const auto order = static_cast<double>(state_.n);
    if (!pattern_.was_dissected && pattern_.flops > worthwhile * pattern_.entries &&
        pattern_.entries < densest_dissected * order * order) {
      pattern_.was_dissected = true;
      // It rests on other libraries, which may fail (as with -51 or -88) where ours has served.
      if (analyze_with(nested_dissection) >= 0 && size_.flops < pattern_.flops)
        return keep_ordering();
    } else if (is_first) {
      return;
    }
    state_.perm_in = pattern_.ordering.data();
    check(analyze_with(given));
  }

  bool factorize() override {
    values_.clear();
    comm_.together([&] { values_.reserve(pattern_.rows.size()); });
    for_each_of(pattern_.choice, pencil_, [&](std::size_t, std::size_t, std::size_t k) {
      if constexpr (is_complex) {
        values_.push_back(shifted_entry(pencil_, pole_, k));
      } else {
        values_.push_back(pole_.beta * pencil_.a.real[k] - pole_.alpha.real() * pencil_.b.real[k]);
      }
    });
    state_.a = state_.a_loc = entries_of(values_);
    return factorize_values();
  }

  void solve(const std::vector<const double*>& rhs, const std::vector<double*>& x,
             Side side) override {
    MUMPS_INT code = attempt_solve(rhs, x, side);
    while (has_grown_workspace_for(code) && factorize_values()) code = attempt_solve(rhs, x, side);
    check(code);
  }

  FactorSize size() const override { return size_; }

 private:
  MUMPS_INT& icntl(int number) { return state_.icntl[number - 1]; }
  MUMPS_INT infog(int number) const { return state_.infog[number - 1]; }

  /// Row i of real column j, in MUMPS' layout.
  double& part(std::vector<Scalar>& values, std::size_t i, std::size_t j) const {
    return reinterpret_cast<double*>(
        values.data())[is_complex ? 2 * (i + j / 2 * pencil_.rows()) + j % 2
                                  : i + j * pencil_.rows()];
  }

  /// Returns INFOG(1), which is the same on every rank.
  MUMPS_INT run(Job job) {
    state_.job = job;
    icntl(14) = pattern_.extra_workspace;
    call(state_);
    return infog(1);
  }

  bool has_grown_workspace_for(MUMPS_INT code) {
    if (!needs_more_workspace(code) || pattern_.extra_workspace > most_extra_workspace)
      return false;
    pattern_.extra_workspace *= 2;
    return true;
  }

  void check(MUMPS_INT code) {
    if (code >= 0) return;
    has_failed_ = true;
    throw Error(fmt::format(
        "MUMPS {} (INFOG(1) = {}, INFOG(2) = {})",
        is_out_of_memory(code) ? "ran out of memory: use more nodes, or a smaller cache" : "failed",
        code, infog(2)));
  }

  /// False if the matrix is singular.
  bool factorize_values() {
    MUMPS_INT code = run(factorization);
    while (has_grown_workspace_for(code)) code = run(factorization);
    homeward_.reset();
    if (is_singular(code)) return false;
    check(code);
    return true;
  }

  /// Sizes come from the analysis: those of the factorisation depend on the timing of the ranks.
  MUMPS_INT analyze_with(Ordering ordering) {
    icntl(7) = ordering;
    const MUMPS_INT code = run(analysis);
    const auto entries = static_cast<double>(infog(20));  // in millions when negative
    const double megabytes_of_values = 1e-6 * sizeof(Scalar) * pattern_.entries / comm_.size();
    size_ = {entries < 0 ? -1e6 * entries : entries, state_.rinfog[0],
             std::max(1.0, static_cast<double>(infog(16)) + megabytes_of_values)};
    return code;
  }

  /// That of the last analysis, for the later poles.
  void keep_ordering() {
    pattern_.flops = std::max(size_.flops, 1.0);
    if (comm_.rank() == 0) pattern_.ordering.assign(state_.sym_perm, state_.sym_perm + state_.n);
  }

  /// Returns INFOG(1), and writes to x only on success.
  MUMPS_INT attempt_solve(const std::vector<const double*>& rhs, const std::vector<double*>& x,
                          Side side) {
    const std::size_t rows = pencil_.rows();
    const std::size_t count = is_complex ? rhs.size() / 2 : rhs.size();
    // MUMPS wants a valid address even from a rank without rows.
    std::vector<Scalar> values(std::max<std::size_t>(1, rows * count));
    // MUMPS transposes without conjugating.
    icntl(9) = side == Side::plain ? 1 : 0;
    const auto sign = [&](std::size_t j) {
      return is_complex && side == Side::adjoint && j % 2 == 1 ? -1.0 : 1.0;
    };
    for (std::size_t j = 0; j < rhs.size(); ++j) {
      for (std::size_t i = 0; i < rows; ++i) part(values, i, j) = sign(j) * rhs[j][i];
    }
    state_.nrhs = static_cast<MUMPS_INT>(count);
    const MUMPS_INT code =
        comm_.size() == 1 ? solve_centralised(values) : solve_distributed(values, count);
    if (code < 0) return code;
    for (std::size_t j = 0; j < x.size(); ++j) {
      for (std::size_t i = 0; i < rows; ++i) x[j][i] = sign(j) * part(values, i, j);
    }
    return code;
  }

  MUMPS_INT solve_centralised(std::vector<Scalar>& values) {
    state_.rhs = entries_of(values);
    state_.lrhs = state_.n;
    return run(solution);
  }

  /// MUMPS leaves each entry of the solution on the rank that eliminated it, and says which.
  MUMPS_INT solve_distributed(std::vector<Scalar>& values, std::size_t count) {
    const std::size_t rows = pencil_.rows();
    const auto pivots = static_cast<std::size_t>(state_.info[22]);  // INFO(23)
    const std::size_t stride = std::max<std::size_t>(1, pivots);
    std::vector<Scalar> scattered(stride * count);
    std::vector<MUMPS_INT> scattered_rows(stride);
    icntl(20) = 10;
    icntl(21) = 1;
    state_.nloc_rhs = static_cast<MUMPS_INT>(rows);
    state_.lrhs_loc = std::max<MUMPS_INT>(1, state_.nloc_rhs);
    state_.irhs_loc = pattern_.owned_rows.data();
    state_.rhs_loc = entries_of(values);
    state_.lsol_loc = static_cast<MUMPS_INT>(stride);
    state_.isol_loc = scattered_rows.data();
    state_.sol_loc = entries_of(scattered);
    const MUMPS_INT code = run(solution);
    if (code < 0) return code;

    // Pivoting makes the order of the entries depend on the side.
    if (!homeward_ || routed_side_ != icntl(9)) {
      scattered_rows.resize(pivots);
      homeward_.emplace(comm_, space::owners_of(scattered_rows, pattern_.first_rows));
      arriving_rows_ = homeward_->send(scattered_rows.data());
      routed_side_ = icntl(9);
    }
    const MUMPS_INT first = pattern_.first_rows[static_cast<std::size_t>(comm_.rank())];
    for (std::size_t j = 0; j < count; ++j) {
      const std::vector<Scalar> arrived = homeward_->send(scattered.data() + j * stride);
      for (std::size_t k = 0; k < rows; ++k) {
        values[static_cast<std::size_t>(arriving_rows_[k] - first) + j * rows] = arrived[k];
      }
    }
    return code;
  }

  const space::MergedPencil& pencil_;
  space::Comm comm_;
  MumpsPattern& pattern_;
  Pole pole_;
  std::conditional_t<is_complex, ZMUMPS_STRUC_C, DMUMPS_STRUC_C> state_{};
  /// A solve may factorise again, when a condensed pencil already holds another pole's entries.
  std::vector<Scalar> values_;
  FactorSize size_;
  std::optional<space::Routing> homeward_;
  std::vector<MUMPS_INT> arriving_rows_;
  MUMPS_INT routed_side_ = 0;
  bool has_failed_ = false;  ///< on every rank
  int exceptions_ = std::uncaught_exceptions();
};

/// Collective. The most entries in a row and the column of the same index.
double longest_line(const space::MergedPencil& pencil) {
  std::vector<double> lengths(pencil.halo.columns());
  pencil.for_each([&](std::size_t i, std::size_t j, std::size_t) {
    ++lengths[i];
    ++lengths[j];
  });
  lengths = pencil.halo.collect(lengths);
  return pencil.layout.comm().max(
      lengths.empty() ? 0 : *std::max_element(lengths.begin(), lengths.end()));
}

bool mpi_allows_threads() {
  int level = MPI_THREAD_SINGLE;
  space::check_mpi(MPI_Query_thread(&level));
  return level >= MPI_THREAD_FUNNELED;
}

}  // namespace

bool b_widens_pattern(const space::MergedPencil& pencil) {
  std::size_t count = 0;
  for_each_of(EntriesOf::a, pencil, [&](std::size_t, std::size_t, std::size_t) { ++count; });
  const space::Comm& comm = pencil.layout.comm();
  return comm.any(count < pencil.columns.size()) && comm.any(count > 0);
}

MumpsPattern::MumpsPattern(const space::MergedPencil& pencil, EntriesOf chosen, int most_threads)
    : choice(chosen), threads(mpi_allows_threads() ? most_threads : 1) {
  const space::Comm& comm = pencil.layout.comm();
  if (pencil.layout.size() >= std::numeric_limits<MUMPS_INT>::max()) {
    throw InputError(fmt::format("a pencil of order {} exceeds the integers of this MUMPS",
                                 pencil.layout.size()));
  }
  const std::vector<std::int64_t> indices = pencil.contiguous_columns();
  const auto first = static_cast<MUMPS_INT>(comm.sum_before(pencil.layout.local_size()) + 1);
  for (const std::int64_t row : comm.all_gather(first))
    first_rows.push_back(static_cast<MUMPS_INT>(row));
  comm.together([&] {
    owned_rows.resize(std::max<std::size_t>(1, pencil.rows()));
    rows.reserve(pencil.columns.size());
    columns.reserve(pencil.columns.size());
  });
  std::iota(owned_rows.begin(), owned_rows.end(), first);
  for_each_of(chosen, pencil, [&](std::size_t i, std::size_t j, std::size_t) {
    rows.push_back(owned_rows[i]);
    columns.push_back(static_cast<MUMPS_INT>(indices[j] + 1));
  });
  entries = comm.sum(static_cast<double>(rows.size()));
  has_dense_line =
      longest_line(pencil) > dense_line * std::sqrt(static_cast<double>(pencil.layout.size()));
}

std::unique_ptr<MumpsInstance> MumpsInstance::create(const SparsePencil& pencil,
                                                     MumpsPattern& pattern, const Pole& pole,
                                                     Pivoting pivoting) {
  if (pencil.is_real_at(pole)) {
    return std::make_unique<Instance<double>>(pencil.entries, pattern, pole, pivoting);
  }
  return std::make_unique<Instance<Complex>>(pencil.entries, pattern, pole, pivoting);
}

}  // namespace rakes::shifted
