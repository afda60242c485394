// Runs GoogleTest on every rank. Rank 0 reports everything, the others their failures.

#include <gtest/gtest.h>

#include <iostream>

#include "space/runtime.hpp"
#include "support/world.hpp"

namespace {

class FailurePrinter : public testing::EmptyTestEventListener {
  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (result.failed()) std::cerr << "rank " << rakes::test::world().rank() << ": " << result;
  }
};

}  // namespace

int main(int argc, char** argv) {
  const rakes::space::Runtime runtime;
  testing::InitGoogleTest(&argc, argv);
  testing::UnitTest& tests = *testing::UnitTest::GetInstance();
  if (rakes::test::world().rank() != 0) {
    delete tests.listeners().Release(tests.listeners().default_result_printer());
    tests.listeners().Append(new FailurePrinter);
  }
  const bool failed = rakes::test::world().any(RUN_ALL_TESTS() != 0);
  if (!failed && tests.skipped_test_count() == tests.test_to_run_count()) {
    std::cout << "every test was skipped\n";
  }
  return failed ? 1 : 0;
}
