#include "io/line_reader.hpp"

#include <gtest/gtest.h>

#include "files.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

using Lines = std::vector<std::string>;

void append_lines(LineReader reader, Lines& lines) {
  for (std::string_view line; reader.next(line);) {
    lines.emplace_back(line);
    EXPECT_EQ(reader.line_number(), static_cast<std::int64_t>(lines.size()));
  }
}

Lines lines_of(const std::string& text) {
  Lines lines;
  append_lines({std::make_unique<MemorySource>(text), "text"}, lines);
  return lines;
}

TEST(LineReader, EndsALineAtLfCrlfOrCrAndAtTheEndOfTheFile) {
  EXPECT_EQ(lines_of("a\nb\r\nc\rd\n\n\r\n\re"), (Lines{"a", "b", "c", "d", "", "", "", "e"}));
  EXPECT_EQ(lines_of("a\r"), Lines{"a"});
  EXPECT_EQ(lines_of(""), Lines{});
}

TEST(LineReader, CountsACrlfOnceWhereTheBufferCutsIt) {
  for (std::size_t shortfall = 3; shortfall < 8; ++shortfall) {
    const std::string filler(LineReader::max_line_bytes - shortfall, 'x');
    const Lines expected{filler, "ab", "c"};
    EXPECT_TRUE(lines_of(filler + "\r\nab\r\nc") == expected) << shortfall;
  }
}

TEST(LineReader, RefusesALineLongerThanItsBuffer) {
  const auto message =
      test::message_of([] { lines_of("a\n" + std::string(LineReader::max_line_bytes, 'x')); });
  EXPECT_EQ(message.rfind("text:2: the line is longer", 0), 0U) << message;
}

TEST(LineReader, GivesEachLineOnceHoweverTheFileIsCutIntoRanges) {
  const std::string text = "\nab\r\n\r\nc\r\rdef\n\ng\r\nh";
  const auto size = static_cast<std::int64_t>(text.size());
  const test::Scratch scratch(test::world());
  const auto path = scratch.write("lines", text);
  for (std::int64_t first_cut = 1; first_cut <= size; ++first_cut) {
    for (std::int64_t second_cut = first_cut; second_cut <= size; ++second_cut) {
      Lines lines;
      std::int64_t begin = 1;
      for (const std::int64_t end : {first_cut, second_cut, size}) {
        append_lines(LineReader::range(path, begin, end, static_cast<std::int64_t>(lines.size())),
                     lines);
        begin = end;
      }
      EXPECT_EQ(lines, lines_of(text.substr(1))) << first_cut << ' ' << second_cut;
    }
  }
}

}  // namespace
}  // namespace rakes::io
