#include <limits>
#include <stdexcept>
#include <string>

#include "c/fixture.hpp"

namespace rakes::test {
namespace {

/// The operator factor * diag(-1, -2, ...), and exact solves with it.
struct Diagonal {
  static Diagonal& of(void* context) { return *static_cast<Diagonal*>(context); }

  Complex entry(std::int64_t i) const { return factor * Rows::diagonal(rows.first + i); }
  int scalar() const { return factor.imag() == 0 ? RAKES_REAL : RAKES_COMPLEX; }

  /// The code of a callback, which is 9 on the last rank from its nth call on.
  int code(const std::string& name) {
    return name == failing && ++calls >= nth && is_last_rank() ? 9 : 0;
  }

  template <class Weight>
  void scale(int width, const double* x, double* y, const Weight& weight) const {
    for (std::int64_t i = 0; i < rows.count; ++i, x += width, y += width) {
      const Complex z = weight(entry(i)) * Complex(x[0], width == RAKES_COMPLEX ? x[1] : 0);
      y[0] = z.real();
      if (width == RAKES_COMPLEX) y[1] = z.imag();
    }
  }

  template <bool is_adjoint>
  static int apply(void* context, std::int64_t, const double* x, double* y) {
    Diagonal& d = of(context);
    d.scale(d.scalar(), x, y, [](Complex z) { return is_adjoint ? std::conj(z) : z; });
    return d.code("apply");
  }

  static int factorize(void* context, double re, double im, rakes_factors* factors) {
    Diagonal& d = of(context);
    if (const int code = d.code("factorize")) return code;
    for (std::int64_t i = 0; i < d.rows.count; ++i) {
      if (d.entry(i) == Complex(re, im)) factors->is_singular = 1;
    }
    factors->data = new Complex(re, im);
    ++d.live_factors;
    return 0;
  }

  template <bool is_adjoint>
  static int solve(void* context, void* data, std::int64_t, int scalar, const double* rhs,
                   double* x) {
    const Complex pole = *static_cast<Complex*>(data);
    of(context).scale(scalar, rhs, x, [&](Complex z) {
      return 1.0 / (is_adjoint ? std::conj(z - pole) : z - pole);
    });
    return of(context).code("solve");
  }

  static void release(void* context, void* data) {
    delete static_cast<Complex*>(data);
    --of(context).live_factors;
  }

  Rows rows;
  Complex factor = 1;
  std::string failing;
  int nth = 1;
  int calls = 0;
  int live_factors = 0;
};

class CCallbacks : public CInterface {
 protected:
  CCallbacks() { set("nev", "2"); }

  void use_operator() {
    ok(rakes_matrix_from_operator(MPI_COMM_WORLD, d.rows.count, d.scalar(), Diagonal::apply<false>,
                                  Diagonal::apply<true>, &d, &a));
  }

  void use(decltype(&rakes_options_set_shifted_solver) role) {
    ok(role(options, Diagonal::factorize, Diagonal::solve<false>, Diagonal::solve<true>,
            Diagonal::release, &d));
  }

  void use_entries() {
    ok(d.rows.make(&a));
    set("dense", "never");
  }

  Diagonal d;
};

TEST_F(CCallbacks, AnOperatorAloneIsEnough) {
  use_operator();
  ok(rakes_options_set_solver_parameter(options, "Maximum Degree", "8"));
  ok(rakes_options_set_solver_parameter(options, "Convergence Tolerance", "1e-15"));
  ok(solve());
  expect_values({-1, -2});
}

TEST_F(CCallbacks, AComplexOperatorWithItsSolverGivesLeftVectors) {
  d.factor = {1, 2};
  use_operator();
  use(rakes_options_set_shifted_solver);
  set("left", "1");
  ok(solve());
  expect_values({{-1, -2}, {-2, -4}});
  EXPECT_TRUE(summary().is_certified);
  EXPECT_NEAR(std::abs(whole(rakes_result_left_vector, 1)[1]), 1, 1e-9);
  EXPECT_EQ(d.live_factors, 0);
}

TEST_F(CCallbacks, APoleThatIsSingularOnOneRankIsMoved) {
  use_operator();
  use(rakes_options_set_shifted_solver);
  set("nev", "1");
  set("target", "-3");
  ok(solve());
  expect_values({-3});
  EXPECT_EQ(d.live_factors, 0);
}

TEST_F(CCallbacks, AFailureOnOneRankEndsTheSolveOnAll) {
  use_operator();
  use(rakes_options_set_preconditioner);
  for (const std::string name : {"apply", "factorize", "solve"}) {
    d.failing = name;
    d.calls = 0;
    d.nth = std::numeric_limits<int>::max();
    ok(solve());
    expect_values({-1, -2});
    const int calls = d.calls;
    for (const int nth : {1, (calls + 1) / 2, calls}) {
      d.calls = 0;
      d.nth = nth;
      refused(solve(), ("the callback '" + name + "' returned 9").c_str(), RAKES_ERROR_CALLBACK);
      EXPECT_EQ(result, nullptr);
      EXPECT_EQ(d.live_factors, 0);
    }
  }
}

TEST_F(CCallbacks, ASolverNeedsItsFunctions) {
  refused(
      rakes_options_set_shifted_solver(options, Diagonal::factorize, nullptr, nullptr, nullptr, &d),
      "give both");
  use_operator();
  ok(rakes_options_set_shifted_solver(options, Diagonal::factorize, Diagonal::solve<false>, nullptr,
                                      Diagonal::release, &d));
  set("left", "");
  refused(solve(), "need 'solve_adjoint'");
}

TEST_F(CCallbacks, TheMonitorSeesTheAnswer) {
  use_entries();
  rakes_estimate last{};
  const auto monitor = [](void* context, const rakes_progress* progress) {
    if (progress->wanted_count > 0) *static_cast<rakes_estimate*>(context) = progress->wanted[0];
    return 0;
  };
  ok(rakes_options_set_monitor(options, monitor, &last));
  ok(solve());
  EXPECT_NEAR(last.re, -1, 1e-9);
  EXPECT_TRUE(last.has_converged);
}

TEST_F(CCallbacks, AnExceptionFromACallbackDoesNotCross) {
  use_entries();
  const auto monitor = [](void*, const rakes_progress*) {
    if (is_last_rank()) throw std::runtime_error("from the monitor");
    return 0;
  };
  ok(rakes_options_set_monitor(options, monitor, nullptr));
  refused(solve(), "from the monitor", RAKES_ERROR_FAILURE);
  ok(rakes_options_set_monitor(options, nullptr, nullptr));
  ok(solve());
}

TEST_F(CCallbacks, OneRankStopsTheRunWithoutAnError) {
  use_operator();
  ok(rakes_options_set_stop(
      options, [](void*) { return is_last_rank() ? 1 : 0; }, nullptr));
  ok(solve());
  EXPECT_TRUE(summary().was_interrupted);
  EXPECT_FALSE(summary().is_converged || summary().is_certified);
}

TEST_F(CCallbacks, ThePoleRuleAndTheOrderingAreObeyed) {
  use_entries();
  const auto rule = [](void*, const rakes_progress*, double* re, double* im) {
    *re = -7.25;
    *im = 0.5;
    return 0;
  };
  const auto ordering = [](void*, double re, double, double* key) {
    *key = std::abs(re + 7.25);
    return 0;
  };
  ok(rakes_options_set_pole_rule(options, rule, nullptr));
  ok(rakes_options_set_ordering(options, ordering, nullptr));
  ok(solve());
  expect_values({-7, -8});
  double re = 0;
  double im = 0;
  ok(rakes_result_pole(result, summary().pole_count - 1, &re, &im));
  EXPECT_EQ(Complex(re, im), Complex(-7.25, 0.5));

  ok(rakes_options_set_ordering(
      options, [](void*, double, double, double*) { return 4; }, nullptr));
  refused(solve(), "the callback 'ordering' returned 4", RAKES_ERROR_CALLBACK);
}

TEST_F(CCallbacks, NotesArriveAsTheyAreMade) {
  if (is_last_rank()) d.rows.values.back() = 1e30;
  use_entries();
  std::vector<std::string> heard;
  const auto notify = [](void* context, const char* sentence) {
    static_cast<std::vector<std::string>*>(context)->emplace_back(sentence);
    return 0;
  };
  ok(rakes_options_set_notify(options, notify, &heard));
  ok(solve());
  ASSERT_GT(summary().note_count, 0);
  EXPECT_THAT(heard, testing::Contains(rakes_result_note(result, 0)));
}

}  // namespace
}  // namespace rakes::test
