#include <gmock/gmock.h>
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "io/files.hpp"
#include "small_run.hpp"
#include "space/tpetra.hpp"
#include "support/oracle.hpp"
#include "support/spectra.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Checkpoint : public testing::Test {
 protected:
  Checkpoint() {
    options.count = 4;
    options.checkpoint = scratch.path("run.ckpt");
    options.resume = true;
  }

  Result run_for(int steps, const Pencil& pencil) const {
    Options brief = options;
    brief.stop = [&] { return --steps <= 0; };
    return eigs(pencil, brief);
  }

  std::ptrdiff_t files() const {
    world().any(false);
    const auto count = std::distance(std::filesystem::directory_iterator(scratch.path()), {});
    world().any(false);
    return count;
  }

  void expect_refused(const std::string& bytes, const std::string& cause, const Pencil& pencil) {
    scratch.write("run.ckpt", bytes);
    EXPECT_THAT(refusal(pencil, options), AllOf(HasSubstr(options.checkpoint), HasSubstr(cause)));
    EXPECT_EQ(contents_of(options.checkpoint), bytes);
    EXPECT_EQ(files(), 1);
  }

  Scratch scratch{world()};
  Options options = iterating();
};

TEST_F(Checkpoint, ARunStoppedEveryFewStepsEndsCertifiedAndRepeatsLittle) {
  const Pencil pencil = two_waves().pencil();
  for (const Arithmetic arithmetic : {Arithmetic::automatic, Arithmetic::complex}) {
    options.arithmetic = arithmetic;
    options.max_basis = 30;
    options.checkpoint.clear();
    options.resume = false;
    std::int64_t whole = 0;  // each group has a basis of its own
    for (int groups = 1; groups <= world().size(); ++groups) {
      options.pole_groups = groups;
      const Counts counts = eigs(pencil, options).counts;
      EXPECT_GT(counts.restarts, 0);
      whole = std::max(whole, counts.solves);
    }

    options.checkpoint = scratch.path(arithmetic == Arithmetic::complex ? "complex" : "real");
    options.resume = true;
    std::int64_t steps = 0;
    Result result;
    for (int run = 0; run == 0 || result.was_interrupted; ++run) {
      ASSERT_LT(run, 100);
      options.pole_groups = 1 + run % world().size();
      result = run_for(7, pencil);
      EXPECT_EQ(result.was_resumed, run > 0);
      steps += result.counts.solves - result.counts.factorizations;  // less the probes
    }
    expect_certified(result, two_waves_rightmost(), 1e-9);
    EXPECT_LT(steps, whole * 3 / 2);
  }
  EXPECT_EQ(files(), 2);
}

// The file holds locked values, restarts and cleared cells, and was written on two ranks.
TEST_F(Checkpoint, OfFormatOneStillResumes) {
  const std::string path =
      scratch.write("old.ckpt", contents_of(RAKES_CHECKPOINTS "/format_1.ckpt"));
  Options question = small_question(path);
  bool knew_a_value = false;
  question.monitor = [&](const Progress& now) {
    if (now.counts.solves == 0) knew_a_value = !now.wanted.empty() && now.wanted[0].has_converged;
  };
  const Result result = eigs(small_pencil(world()), question);
  EXPECT_TRUE(result.was_resumed);
  EXPECT_TRUE(knew_a_value) << "before any solve";
  expect_certified(result, {-1, -2}, 1e-12);
}

// One file is from within a pass of the search. The other holds a basis of the certifier.
TEST_F(Checkpoint, OfFormatTwoStillResumes) {
  for (const std::string stage : {"midway", "finished"}) {
    const std::string path =
        scratch.write("old.ckpt", contents_of(RAKES_CHECKPOINTS "/format_2_" + stage + ".ckpt"));
    const Result result = eigs(small_pencil(world()), small_question(path));
    EXPECT_TRUE(result.was_resumed);
    EXPECT_EQ(result.counts.solves == 0, stage == "finished");
    expect_certified(result, {-1, -2}, 1e-12);
  }
}

TEST_F(Checkpoint, VouchesForNoLowerMissProbabilityThanItWasClearedAt) {
  options.miss_probability = 0.1;
  EXPECT_EQ(eigs(two_waves().pencil(), options).coverage.miss_probability, 0.1);
  options.miss_probability = 1e-9;
  const Result surer = eigs(two_waves().pencil(), options);
  EXPECT_GT(surer.counts.solves, 0);
  EXPECT_EQ(surer.coverage.miss_probability, 1e-9);
  options.miss_probability = 1e-3;
  EXPECT_EQ(eigs(two_waves().pencil(), options).counts.solves, 0);
}

TEST_F(Checkpoint, OfALaterFormatIsRefusedAsSuch) {
  std::string bytes = contents_of(RAKES_CHECKPOINTS "/format_1.ckpt");
  EXPECT_EQ(with_right_checksums(bytes), bytes);
  bytes[8] = 99;
  expect_refused(with_right_checksums(bytes), "format version 99", small_pencil(world()));
}

TEST_F(Checkpoint, WithRightChecksumsAndAnImpossibleStateIsRefused) {
  options = small_question(options.checkpoint);
  const auto expect_refused_with = [&](const std::string& name, std::size_t place, double number,
                                       const std::string& cause) {
    constexpr std::size_t opening_words = 6;
    std::string bytes = contents_of(RAKES_CHECKPOINTS "/" + name + ".ckpt");
    std::memcpy(&bytes.at((opening_words + place) * sizeof number), &number, sizeof number);
    expect_refused(with_right_checksums(bytes), cause, small_pencil(world()));
  };
  expect_refused_with("format_1", 1, 3, "impossible scale factors");         // the unit
  expect_refused_with("format_2_midway", 0, 0, "lacks the section pencil");  // its name
  for (const double length : {-1.0, 1e9, std::nan("")}) {
    expect_refused_with("format_2_midway", 1, length, "impossible lengths");
  }
}

TEST_F(Checkpoint, OfAFinishedRunGivesItsAnswerWithoutAStep) {
  const Result first = eigs(two_waves().pencil(), options);
  const Result again = eigs(two_waves().pencil(), options);
  expect_certified(again, values_of(first), 1e-13);
  EXPECT_EQ(again.counts.solves, 0);
}

TEST_F(Checkpoint, LetsARunThatRanOutOfRestartsGoOn) {
  options.max_basis = 12;
  options.max_restarts = 1;
  EXPECT_FALSE(eigs(two_waves().pencil(), options).coverage.certified);
  options.max_restarts.reset();
  expect_certified(eigs(two_waves().pencil(), options), two_waves_rightmost(), 1e-9);
}

TEST_F(Checkpoint, TakenWhileFollowingAWarmStartIsStillSearchedFromRandomVectors) {
  Options near;
  near.count = 4;
  near.target = 0;
  options.warm_start = eigs(two_waves().pencil(), near).pairs;
  EXPECT_TRUE(run_for(1, two_waves().pencil()).was_interrupted);
  options.warm_start.clear();
  expect_certified(eigs(two_waves().pencil(), options), two_waves_rightmost(), 1e-9);
}

TEST_F(Checkpoint, ServesAPencilThatDiffersByRoundingOrIsMatrixFree) {
  run_for(20, two_waves().pencil());
  const Problem rounded{(1 + 2e-16) * two_waves().a, two_waves().b};
  EXPECT_TRUE(run_for(5, rounded.pencil()).was_resumed);
  const Pencil stored = two_waves().pencil();
  Options free = options;
  free.monitor = [](const Progress&) { throw Error("resumed"); };
  EXPECT_THAT(
      [&] {
        eigs({Matrix::matrix_free(stored.a().real()), Matrix::matrix_free(stored.b().real())},
             free);
      },
      testing::ThrowsMessage<Error>(testing::StrEq("resumed")));
  expect_certified(eigs(stored, options), two_waves_rightmost(), 1e-9);
}

TEST_F(Checkpoint, ThatIsDamagedIsRefusedByNameAndLeftUntouched) {
  const Pencil pencil = two_waves().pencil();
  run_for(3, pencil);
  const std::string good = contents_of(options.checkpoint);
  expect_refused("", "empty", pencil);
  expect_refused("%%MatrixMarket", "not a checkpoint", pencil);
  expect_refused(good + "x", "bytes follow", pencil);
  for (const std::size_t length :
       {std::size_t{5}, std::size_t{48}, good.size() / 2, good.size() - 1}) {
    expect_refused(good.substr(0, length), "truncated", pencil);
  }
  for (std::size_t place = 8; place < good.size(); place += 1 + place / 4) {
    std::string bytes = good;
    bytes[place] ^= 4;
    expect_refused(bytes, "corrupt", pencil);
  }
}

TEST_F(Checkpoint, FromAnotherPencilOrQuestionIsRefusedByName) {
  run_for(3, two_waves().pencil());
  const std::string good = contents_of(options.checkpoint);
  expect_refused(good, "another pencil, of order 606", {identity(10).matrix()});
  expect_refused(good, "another pencil", two_waves(1e-9).pencil());
  Problem other = two_waves();
  other.b.add(300, 301, 1e-9);
  expect_refused(good, "another pencil", other.pencil());
  other.b.add(0, 0, {0, 1});
  expect_refused(good, "another pencil, a real one", other.pencil());
  options.count = 5;
  expect_refused(good, "another nev", two_waves().pencil());
}

TEST_F(Checkpoint, NoticesAChangeInARowThatIsTinyBesideTheOthers) {
  const auto stiff = [](double first) {
    std::vector<Complex> values{first};
    for (int k = 0; k < 50; ++k) values.emplace_back(-1e12 - 2e10 * k);
    return Pencil(diagonal(values).matrix());
  };
  run_for(1, stiff(-0.03));
  expect_refused(contents_of(options.checkpoint), "another pencil", stiff(0.03));
}

TEST_F(Checkpoint, InAnUnwritablePlaceIsRefusedBeforeTheWork) {
  options.monitor = [](const Progress&) { ADD_FAILURE() << "the work began"; };
  for (const std::string& path :
       {scratch.path("no/such"), scratch.path(), std::string("/dev/null")}) {
    options.checkpoint = path;
    EXPECT_THAT(refusal(two_waves().pencil(), options),
                HasSubstr("cannot write the checkpoint " + path));
  }
}

TEST_F(Checkpoint, ThatOneRankCannotWriteStopsAllAndTheLastOneStays) {
  run_for(3, two_waves().pencil());
  const std::string good = contents_of(options.checkpoint);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, SIG_IGN);
  options.stop = [&] {
    const rlimit small{good.size() / 2, usual.rlim_max};
    if (world().rank() == world().size() - 1) setrlimit(RLIMIT_FSIZE, &small);
    return false;
  };
  options.checkpoint_interval = 0;
  const Result result = eigs(two_waves().pencil(), options);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_THAT(result.checkpoint_failure,
              HasSubstr("cannot write the checkpoint " + options.checkpoint));
  EXPECT_EQ(contents_of(options.checkpoint), good);
  EXPECT_EQ(files(), 1);
}

TEST_F(Checkpoint, ClearsAwayWhatAKilledWriterLeftAndNothingElse) {
  scratch.write("run.ckpt.partial-0123abcd", "half");
  scratch.write("run.ckpt.partial-my-notes", "mine");
  run_for(1, two_waves().pencil());
  EXPECT_EQ(files(), 2);
  EXPECT_EQ(contents_of(scratch.path("run.ckpt.partial-my-notes")), "mine");
}

}  // namespace
}  // namespace rakes::test
