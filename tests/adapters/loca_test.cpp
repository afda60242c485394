#include <LOCA_SaveEigenData_AbstractStrategy.H>
#include <NOX_Abstract_MultiVector.H>
#include <NOX_Utils.H>
#include <gmock/gmock.h>

#include <rakes/loca.hpp>

#include "continuation.hpp"
#include "support/message.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using brusselator::Continuation;
using testing::HasSubstr;
using Teuchos::RCP;
using Values = RCP<std::vector<double>>;
using Vectors = RCP<NOX::Abstract::MultiVector>;

/// The eigenvalue of -d^2/dx^2 on the grid for the mode sin(j pi x).
double stiffness(int j) {
  return std::pow(2 * std::sin(j * std::acos(-1.0) * brusselator::h / 2) / brusselator::h, 2);
}

/// The upper eigenvalue of the mode's 2 x 2 system.
Complex exact(int j, double b) {
  const double a_squared = brusselator::a * brusselator::a;
  const double uu = b - 1 - brusselator::diffusion_u * stiffness(j);
  const double vv = -a_squared - brusselator::diffusion_v * stiffness(j);
  return (uu + vv) / 2 + std::sqrt(Complex((uu - vv) * (uu - vv) / 4 - a_squared * b));
}

struct Step {
  double b;
  Result result;
};

std::vector<Step> follow(Continuation& continuation, bool takes_rates = true) {
  continuation.stepper_list().sublist("Eigensolver").set("Num Eigenvalues", 4);
  std::vector<Step> steps;
  LocaEigensolver::attach(*continuation.global_data(), continuation.stepper_list())
      ->observe([&](const LOCA::ParameterVector& p, const Result& result) {
        steps.push_back({p.getValue("b"), result});
      });
  EXPECT_TRUE(continuation.run(brusselator::model(takes_rates)));
  for (const auto& [b, result] : steps) {
    const Complex first = exact(1, b);
    const Complex second = exact(2, b);
    expect_values(result, {first, std::conj(first), second, std::conj(second)}, 1e-8);
  }
  return steps;
}

/// Keeps what the stepper hands to a strategy for saving.
struct Saver : LOCA::SaveEigenData::AbstractStrategy {
  NOX::Abstract::Group::ReturnType save(Values& re, Values& im, Vectors& x, Vectors& y) override {
    std::tie(real_values, imag_values, real, imag) = std::tie(re, im, x, y);
    return NOX::Abstract::Group::Ok;
  }
  Values real_values, imag_values;
  Vectors real, imag;
};

LOCA::Thyra::Group group_at(double b, const Continuation& continuation, bool takes_rates) {
  const auto model = brusselator::model(takes_rates);
  LOCA::ParameterVector p;
  p.addParameter("b", b);
  return {continuation.global_data(), NOX::Thyra::Vector(*model->getNominalValues().get_x()), model,
          p, 0};
}

TEST(Loca, AContinuationOfTheBrusselatorSeesItsHopfPoint) {
  const double hopf = 1 + brusselator::a * brusselator::a +
                      (brusselator::diffusion_u + brusselator::diffusion_v) * stiffness(1);
  for (const bool takes_rates : {true, false}) {
    Continuation continuation(4.9, 0.2, 5.3);
    const std::vector<Step> steps = follow(continuation, takes_rates);
    ASSERT_GE(steps.size(), 3U);
    const auto growth = [&](std::size_t k) { return steps[k].result.pairs.at(0).value.real(); };
    for (const Step& step : steps) EXPECT_TRUE(step.result.coverage.certified);
    EXPECT_LT(growth(1), 0);
    EXPECT_GT(growth(2), 0);
    // The growth rate is linear in b.
    EXPECT_NEAR(steps[1].b - growth(1) * (steps[2].b - steps[1].b) / (growth(2) - growth(1)), hopf,
                1e-8);
  }
}

TEST(Loca, ArcLengthContinuationWorksToo) {
  Continuation continuation(4.9, 0.2, 5.3);
  continuation.stepper_list().set("Continuation Method", "Arc Length");
  EXPECT_GE(follow(continuation).size(), 3U);
}

TEST(Loca, AWarmStartBeginsBesideTheValuesOfTheLastStep) {
  const auto first_pole = [](bool is_warm) {
    Continuation continuation(5, 0.02, 5.06);
    continuation.stepper_list()
        .sublist("Eigensolver")
        .set("Warm Start", is_warm)
        .set("Dense", "never");
    return follow(continuation).at(2).result.poles.at(0);
  };
  EXPECT_LT(std::abs(first_pole(true) - exact(1, 5.02)), 0.3);
  EXPECT_GT(std::abs(first_pole(false) - exact(1, 5.02)), 1);
}

TEST(Loca, TheStrategyForSavingGetsEachVectorWhole) {
  constexpr double b = brusselator::a;  // where the model's nominal state is steady
  Continuation continuation(b - 0.1, 0.1, b);
  const auto saver = Teuchos::rcp(new Saver);
  continuation.stepper_list()
      .sublist("Eigensolver")
      .set("Save Eigen Data Method", "User-Defined")
      .set("User-Defined Save Eigen Data Name", "Saver")
      .set<RCP<LOCA::SaveEigenData::AbstractStrategy>>("Saver", saver);
  follow(continuation);

  // Without rates, the Jacobian is M^-1 J.
  LOCA::Thyra::Group group = group_at(b, continuation, false);
  group.computeJacobian();
  ASSERT_EQ(saver->real->numVectors(), 4);
  for (int j = 0; j < 4; ++j) {
    const NOX::Abstract::Vector& x = (*saver->real)[j];
    const NOX::Abstract::Vector& y = (*saver->imag)[j];
    const auto residual = x.clone();
    group.applyJacobian(x, *residual);
    const auto k = static_cast<std::size_t>(j);
    residual->update(-saver->real_values->at(k), x, saver->imag_values->at(k), y, 1);
    EXPECT_LT(residual->norm(), 1e-8);
    EXPECT_NEAR(std::hypot(x.norm(), y.norm()), 1, 1e-12);
  }
}

TEST(Loca, TheGroupKeepsItsJacobianAndAFailureIsReported) {
  Continuation continuation(1, 1, 2);
  LOCA::Thyra::Group group = group_at(2, continuation, true);
  const auto before = group.getX().clone();
  const auto after = group.getX().clone();
  group.computeJacobian();
  group.applyJacobian(group.getX(), *before);

  const auto text = Teuchos::rcp(new std::ostringstream);
  continuation.global_data()->locaUtils =
      Teuchos::rcp(new NOX::Utils(NOX::Utils::Warning, 0, 0, 3, text, text));
  Teuchos::ParameterList list;
  list.set("Poles", "1e4").set("Maximum Subspace Dimension", 12).set("Maximum Restarts", 0);
  LocaEigensolver strategy(*continuation.global_data(), list.set("Operator", "Cayley"));
  Saver out;
  EXPECT_EQ(
      strategy.computeEigenvalues(group, out.real_values, out.imag_values, out.real, out.imag),
      NOX::Abstract::Group::NotConverged);
  EXPECT_TRUE(out.real_values->empty());
  EXPECT_THAT(text->str(), HasSubstr("not complete"));
  EXPECT_THAT(text->str(), HasSubstr("had no effect: Operator."));

  ASSERT_TRUE(group.isJacobian());
  group.applyJacobian(group.getX(), *after);
  EXPECT_EQ(after->update(-1, *before, 1).norm(), 0);
  EXPECT_THAT(message_of([&] {
                const LocaEigensolver other(*continuation.global_data(),
                                            list.set("Warm Strat", true));
              }),
              HasSubstr("mean \"Warm Start\""));
}

}  // namespace
}  // namespace rakes::test
