#include "io/atomic_file.hpp"

#include <gtest/gtest.h>

#include <filesystem>

#include "files.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

namespace fs = std::filesystem;
using test::contents_of;

class AtomicFileTest : public testing::Test {
 protected:
  std::ptrdiff_t file_count() const {
    return std::distance(fs::directory_iterator(scratch.path()), fs::directory_iterator());
  }

  test::Scratch scratch{test::world()};
  std::string old_file = scratch.write("old", "before");
};

TEST_F(AtomicFileTest, ReplacesTheOldFileOnlyOnCommitAndKeepsItsPermissions) {
  const auto private_mode = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(old_file, private_mode);
  AtomicFile file(old_file);
  file.write("after");
  EXPECT_EQ(contents_of(old_file), "before");
  file.commit();
  EXPECT_EQ(contents_of(old_file), "after");
  EXPECT_EQ(fs::status(old_file).permissions(), private_mode);
  EXPECT_EQ(file_count(), 1);
}

TEST_F(AtomicFileTest, LeavesNothingBehindWithoutACommit) {
  AtomicFile(old_file).write("after");
  check_writable(scratch.path("new"));
  EXPECT_EQ(contents_of(old_file), "before");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(AtomicFileTest, WritesThroughASymbolicLinkEvenADanglingOne) {
  for (const std::string target : {"old", "new"}) {
    const auto link = scratch.path("link to " + target);
    fs::create_symlink(target, link);
    write_file(link, "after");
    EXPECT_TRUE(fs::is_symlink(link));
    EXPECT_EQ(contents_of(scratch.path(target)), "after");
  }
}

TEST_F(AtomicFileTest, WritesToDevicesDirectlyAndReportsAFullOne) {
  write_file("/dev/null", "gone");
  EXPECT_TRUE(fs::is_character_file("/dev/null"));
  EXPECT_EQ(test::message_of<Error>([] { write_file("/dev/full", "x"); }),
            "/dev/full: cannot write: No space left on device");
}

TEST_F(AtomicFileTest, CallsAnUnwritablePathAnInputError) {
  fs::create_symlink("loop", scratch.path("loop"));
  for (const auto& path : {scratch.path(), scratch.path("no/folder"), old_file + "/below",
                           scratch.path("loop"), scratch.path(std::string(300, 'n'))}) {
    EXPECT_EQ(test::message_of([&] { check_writable(path); }).rfind(path + ": cannot write", 0),
              0U);
  }
}

TEST_F(AtomicFileTest, KnowsOneFileUnderTwoNames) {
  fs::create_hard_link(old_file, scratch.path("hard"));
  fs::create_symlink("new", scratch.path("soft"));
  EXPECT_TRUE(same_file(old_file, scratch.path("hard")));
  EXPECT_TRUE(same_file(scratch.path("./new"), scratch.path("soft")));
  EXPECT_FALSE(same_file(old_file, scratch.path("new")));
  EXPECT_FALSE(same_file(scratch.path("other"), scratch.path("new")));
  EXPECT_FALSE(same_file("/dev/null", "/dev/null"));
}

}  // namespace
}  // namespace rakes::io
