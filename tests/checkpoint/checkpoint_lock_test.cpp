#include "checkpoint/checkpoint_lock.hpp"

#include <gmock/gmock.h>

#include <cerrno>
#include <filesystem>
#include <set>

#include "io/files.hpp"
#include "small_run.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

namespace fs = std::filesystem;
using checkpoint::CheckpointLock;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Lock : public testing::Test {
 protected:
  std::set<std::string> files() const {
    std::set<std::string> names;
    comm.any(false);
    for (const auto& entry : fs::directory_iterator(scratch.path())) {
      names.insert(entry.path().filename());
    }
    comm.any(false);
    return names;
  }

  std::string attempt(const std::string& name) const {
    return message_of([&] { const CheckpointLock second(comm, name); });
  }

  space::Comm comm = world();
  Scratch scratch{comm};
  std::string path = scratch.path("run");
};

TEST_F(Lock, RefusesASecondCallFromStartToEndAndLetsItTouchNothing) {
  const Pencil pencil = small_pencil(comm);
  Options first = small_question(path);
  first.checkpoint_interval = 0;
  first.left = true;
  int refusals = 0;
  // Each rank is a job of its own.
  const space::Comm alone(MPI_COMM_SELF);
  const Pencil other = small_pencil(alone);
  first.stop = [&] {
    EXPECT_THAT(message_of([&] { eigs(other, small_question(path)); }),
                HasSubstr("the checkpoint " + path + " is in use"));
    ++refusals;
    return false;
  };
  const Result result = eigs(pencil, first);
  EXPECT_GT(refusals, 1);
  EXPECT_TRUE(result.coverage.certified);
  EXPECT_EQ(result.checkpoint_failure, "");
  EXPECT_THAT(files(), ElementsAre("run"));
}

TEST_F(Lock, RefusesOnEveryRankAndSparesTheHoldersFiles) {
  const CheckpointLock held(comm, path);
  scratch.write("run.partial-0123abcd", "half");
  EXPECT_THAT(message_of([&] { eigs(small_pencil(comm), small_question(path)); }),
              HasSubstr("in use"));
  EXPECT_THAT(files(), ElementsAre("run.in-use", "run.partial-0123abcd"));
  EXPECT_EQ(attempt(scratch.path("another")), "no error");
}

TEST_F(Lock, CoversEveryNameOfTheFile) {
  if (comm.rank() == 0) fs::create_symlink("run", scratch.path("link"));
  const CheckpointLock held(comm, path);
  EXPECT_THAT(attempt(scratch.path("link")), HasSubstr("in use"));
  EXPECT_THAT(attempt(scratch.path("./run")), HasSubstr("in use"));
}

TEST_F(Lock, IsFreeForAnyRankOnceTheCallHasReturned) {
  EXPECT_EQ(attempt(path), "no error");
  if (comm.rank() == comm.size() - 1) {
    EXPECT_NO_THROW(CheckpointLock(space::Comm(MPI_COMM_SELF), path));
  }
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(Lock, IsReleasedByAnError) {
  Options options = small_question(path);
  options.monitor = [](const Progress&) { throw Error("enough"); };
  EXPECT_EQ(message_of<Error>([&] { eigs(small_pencil(comm), options); }), "enough");
  EXPECT_THAT(files(), IsEmpty());
}

TEST_F(Lock, RemovesTheFileOfAKilledJobButNoFileWithContent) {
  scratch.write("run.in-use", "");
  EXPECT_EQ(attempt(path), "no error");
  EXPECT_THAT(files(), IsEmpty());
  scratch.write("run.in-use", "notes");
  EXPECT_EQ(attempt(path), "no error");
  EXPECT_EQ(contents_of(path + ".in-use"), "notes");
}

TEST_F(Lock, LetsTheRunGoOnWhereTheFileSystemHasNoLocks) {
  const auto no_locks = [](int) { return ENOLCK; };
  const CheckpointLock unprotected(comm, path, no_locks);
  EXPECT_THAT(files(), IsEmpty());
  const CheckpointLock on_a_better_node(comm, path);
  EXPECT_NO_THROW(CheckpointLock(comm, path, no_locks));
  EXPECT_THAT(attempt(path), HasSubstr("in use"));
}

TEST_F(Lock, LetsAReadOnlyCheckpointResume) {
  eigs(small_pencil(comm), small_question(path));
  if (comm.rank() == 0) fs::permissions(path, fs::perms::owner_read);
  const Result result = eigs(small_pencil(comm), small_question(path));
  EXPECT_TRUE(result.was_resumed);
  EXPECT_TRUE(result.coverage.certified);
  EXPECT_THAT(files(), ElementsAre("run"));
}

}  // namespace
}  // namespace rakes::test
