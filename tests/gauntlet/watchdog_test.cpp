#include "gauntlet/watchdog.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>

#include "gauntlet/tally.hpp"

namespace rakes::gauntlet {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::Pair;

std::vector<std::pair<Ending, std::string>> reports_of(
    std::size_t count, double seconds, const std::function<std::string(std::size_t)>& work) {
  std::vector<std::pair<Ending, std::string>> reports;
  supervise({count, seconds, [](const auto& jobs) { jobs(); }, work,
             [&](std::size_t, Ending ending, const std::string& line) {
               reports.emplace_back(ending, line);
             }});
  return reports;
}

TEST(Watchdog, GoesOnAfterACrash) {
  const auto work = [](std::size_t job) {
    if (job == 1) std::raise(SIGKILL);
    if (job == 2) ::_exit(7);
    return "job\n" + std::to_string(job);
  };
  EXPECT_THAT(reports_of(4, 600, work),
              ElementsAre(Pair(Ending::finished, "job 0"), Pair(Ending::crashed, "signal 9"),
                          Pair(Ending::crashed, "exit code 7"), Pair(Ending::finished, "job 3")));
}

TEST(Watchdog, GoesOnAfterAHang) {
  const auto hang = [](std::size_t) { return std::to_string(::pause()); };
  EXPECT_THAT(reports_of(2, 0.01, hang),
              ElementsAre(Pair(Ending::killed, testing::_), Pair(Ending::killed, testing::_)));
}

TEST(Tally, SumsTheRecordsThatItIsSent) {
  Tally tally;
  const Record good{Ending::finished, true, false, false, {1, 20, infinity}, "two words"};
  EXPECT_EQ(decoded(encoded(good)).words, good.words);
  tally.add(decoded(encoded(good)), true);
  EXPECT_TRUE(tally.is_clean());
  tally.add(decoded(encoded({Ending::finished, true, true, true, {}, ""})), false);
  tally.add({Ending::killed, false, false, false, {}, ""}, false);
  EXPECT_FALSE(tally.is_clean());
  for (const char* line : {"runs +3", "false claim +1", "crashed +0", "killed +1",
                           "certified +1 of 3", "never +0 of 2", "times error +1", "error +20,"}) {
    EXPECT_THAT(tally.summary(), ContainsRegex(line));
  }
}

}  // namespace
}  // namespace rakes::gauntlet
