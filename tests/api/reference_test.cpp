// Public matrices with reference spectra, under RAKES_DATA_DIR.

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "api/parse.hpp"
#include "io/matrix_file.hpp"
#include "shifted/direct_solver.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

class Reference : public testing::Test {
 protected:
  void SetUp() override {
    const char* data = std::getenv("RAKES_DATA_DIR");
    if (data == nullptr || *data == '\0') GTEST_SKIP() << "RAKES_DATA_DIR is not set";
    root_ = std::string(data) + "/";
  }

  Pencil flow(const std::string& a, const std::string& b) const {
    return io::read_pencil(world(), root_ + "flow/" + a + ".mtx.gz",
                           root_ + "flow/" + b + ".mtx.gz");
  }

  Pencil collected(const std::string& name) const {
    const std::string stem = root_ + "collection/" + name;
    for (const std::string joint : {"", "_"}) {
      const std::string a = stem + joint + "a.mtx.gz";
      if (std::filesystem::exists(a)) return io::read_pencil(world(), a, stem + joint + "b.mtx.gz");
    }
    return io::read_pencil(world(), stem + ".mtx.gz", {});
  }

  std::vector<Complex> spectrum(const std::string& name) const {
    std::ifstream file(root_ + name + ".eig");
    std::vector<Complex> values;
    for (double re = 0, im = 0; file >> re >> im;) values.emplace_back(re, im);
    EXPECT_FALSE(values.empty()) << name;
    return values;
  }

  Result check(const Pencil& pencil, const std::string& reference, const Options& options,
               double tolerance = 1e-8) const {
    SCOPED_TRACE(reference);
    Result result = eigs(pencil, options);
    expect_best_of(result, spectrum(reference), options, tolerance);
    return result;
  }

  Result certify(const Pencil& pencil, const std::string& reference, const Options& options,
                 double tolerance = 1e-8) const {
    Result result = check(pencil, reference, options, tolerance);
    EXPECT_TRUE(result.coverage.certified) << reference << ": " << result.coverage.statement;
    return result;
  }

  static Options rightmost(int count) {
    Options options = iterating();
    options.count = count;
    return options;
  }

  static Options with_paper_poles(int count) {
    Options options = rightmost(count);
    options.poles = api::parse_poles("-20i:2i:20i");
    options.arithmetic = Arithmetic::complex;
    return options;
  }

 private:
  std::string root_;
};

/// These are quick enough to run on every number of ranks.
using OnAnyRanks = Reference;

TEST_F(OnAnyRanks, ThePapersSettingsGiveItsValuesInAboutItsRestarts) {
  struct Row {
    std::string name;
    int count, basis, length, restarts;
  };
  for (const Row& row : {Row{"cavity2467", 8, 40, 20, 10}, Row{"obstacle2488", 7, 60, 25, 13}}) {
    Options options = with_paper_poles(row.count);
    options.tolerance = 1e-7;
    options.max_basis = row.basis;
    options.restart_length = row.length;
    const Result result = check(flow(row.name + "_A", row.name + "_Beta"),
                                "flow/" + row.name + "_paper", options, 1e-5);
    EXPECT_LE(result.counts.restarts, row.restarts);
    EXPECT_EQ(result.counts.factorizations, 11);
  }
}

TEST_F(OnAnyRanks, ThePapersPolesWorkWithTheSingularMassMatrix) {
  check(flow("cavity2467_A", "cavity2467_B"), "flow/cavity2467_paper", with_paper_poles(8));
  check(flow("obstacle2488_A", "obstacle2488_B"), "flow/obstacle2488_paper", with_paper_poles(7));
}

TEST_F(OnAnyRanks, BothFlowsAreCertifiedOnPoleGroups) {
  Options options = iterating();
  options.pole_groups = world().size();
  options.count = 8;
  certify(flow("cavity2467_A", "cavity2467_B"), "flow/cavity2467", options, 1e-9);
  certify(flow("obstacle2488_A", "obstacle2488_B"), "flow/obstacle2488", options, 1e-9);
}

TEST_F(OnAnyRanks, MumpsGivesTheSameValues) {
  if (!shifted::has_mumps) GTEST_SKIP() << "needs MUMPS";
  Options options = iterating();
  options.solver = "mumps";
  certify(flow("cavity2467_A", "cavity2467_B"), "flow/cavity2467", options, 1e-9);
}

TEST_F(OnAnyRanks, Klu2GivesTheSameValues) {
  Options options = iterating();
  options.solver = "klu2";
  certify(collected("bfw782"), "collection/bfw782", options);
}

TEST_F(OnAnyRanks, BelosGivesTheSameValues) {
  Options options = iterating();
  options.solver = "belos";
  for (const std::string name : {"pde900", "rdb800l"}) {
    certify(collected(name), "collection/" + name, options);
  }
}

TEST_F(OnAnyRanks, AnUnpinnedPressureIsRefused) {
  EXPECT_THAT(refusal(flow("cavity2467_A_unpinned", "cavity2467_B")),
              testing::HasSubstr("pin one pressure"));
}

TEST_F(Reference, EveryFlowHasItsEightRightmostCertified) {
  certify(flow("cavity2467_A", "cavity2467_B"), "flow/cavity2467", rightmost(8));
  certify(flow("obstacle2488_A", "obstacle2488_B"), "flow/obstacle2488", rightmost(8));
  certify(flow("cavity9539_nu3900_A", "cavity9539_B"), "flow/cavity9539_nu3900", rightmost(8));
  certify(flow("obstacle9512_nu185_A", "obstacle9512_B"), "flow/obstacle9512_nu185", rightmost(8));
}

TEST_F(Reference, ASmallBasisRestartsAndStillCertifies) {
  Options options = rightmost(7);
  options.max_basis = 60;
  EXPECT_GT(certify(flow("obstacle2488_A", "obstacle2488_B"), "flow/obstacle2488", options)
                .counts.restarts,
            0);
}

// Start vectors alone change the counts by a factor of about 2.
TEST_F(Reference, FifteenTimesTheUnknownsTakeLikeNumbersOfFactorizationsAndSolves) {
  const auto expect_like = [](const Counts& fine, const Counts& coarse) {
    EXPECT_LE(fine.factorizations, 3 * coarse.factorizations);
    EXPECT_LE(fine.block_solves, 3 * coarse.block_solves);
  };
  const Pencil coarse = flow("obstacle2488_A", "obstacle2488_B");
  const Pencil fine = flow("obstacle37168_A", "obstacle37168_B");
  Options options = rightmost(8);
  options.radius = 20;
  expect_like(certify(fine, "flow/obstacle37168", options).counts,
              certify(coarse, "flow/obstacle2488", options).counts);

  const StabilityResult result = stability(fine);
  const Complex leading = spectrum("flow/obstacle37168").at(0);
  expect_certified(result, {leading, std::conj(leading)}, 1e-8);
  EXPECT_EQ(result.verdict, Verdict::stable);
  expect_like(result.counts, stability(coarse, iterating()).counts);
}

TEST_F(Reference, TheCollectionHasItsSixRightmostCertified) {
  for (const std::string name :
       {"bfw62", "bfw782", "bips98_606", "bwm2000", "cdplayer", "lund", "mhd416", "mhd1280",
        "olm1000", "pde900", "qc324", "rail1357", "rdb200", "rdb800l", "tols1090"}) {
    certify(collected(name), "collection/" + name, {});
  }
}

TEST_F(Reference, TheOtherQuestionsAgreeWithTheCollection) {
  for (const std::string name : {"bfw782", "cdplayer", "olm1000", "qc324", "rdb800l"}) {
    const Pencil pencil = collected(name);
    const std::vector<Complex> all = spectrum("collection/" + name);
    std::vector<Options> questions(4);
    questions[0].which = Which::leftmost;
    questions[1].which = Which::largest;
    questions[2].target = all.at(20) + 0.3 * (all.at(23) - all.at(20));
    const double reach = 1.01 * std::abs(all.at(10) - all.at(0));
    questions[3].region =
        Rectangle{all[0].real() - reach, all[0].real() + reach, -0.1 * reach, 2 * reach};
    for (const Options& options : questions) certify(pencil, "collection/" + name, options);
  }
}

}  // namespace
}  // namespace rakes::test
