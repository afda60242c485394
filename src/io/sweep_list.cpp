#include "io/sweep_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <rakes/error.hpp>

#include "io/byte_source.hpp"
#include "io/fields.hpp"
#include "io/line_reader.hpp"

namespace rakes::io {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::vector<std::string> words_of(std::string_view line, const LineReader& lines) {
  if (line.find('\0') != std::string_view::npos) lines.fail("this is not text");
  std::vector<std::string> words;
  for (line = trimmed(line); !line.empty() && line.front() != '#'; line = trimmed(line)) {
    if (line.front() == '"' || line.front() == '\'') {
      const std::size_t end = line.find(line.front(), 1);
      if (end == std::string_view::npos) lines.fail("a quotation mark is not closed");
      if (end == 1) lines.fail("there is nothing between the quotation marks");
      words.emplace_back(line.substr(1, end - 1));
      line.remove_prefix(end + 1);
    } else {
      line.remove_prefix(
          words.emplace_back(line.begin(), std::find_if(line.begin(), line.end(), is_blank))
              .size());
    }
  }
  return words;
}

double parameter_of(std::string_view word, const LineReader& lines) {
  const auto number = [&](std::string_view text) {
    Fields fields(text, lines);
    const double value = fields.real("parameter");
    if (!fields.empty()) lines.fail(fmt::format("the parameter {} is not one number", quote(word)));
    return value;
  };
  const std::size_t slash = word.find('/');
  if (slash == std::string_view::npos) return number(word);
  const double numerator = number(word.substr(0, slash));
  const double value = numerator / number(word.substr(slash + 1));
  if (!std::isfinite(value)) lines.fail(fmt::format("the parameter {} is not finite", quote(word)));
  return value;
}

bool exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(VariablePath(path).file, ignored);
}

/// Beside the list, unless the file is in the working folder alone.
std::string resolved(const std::string& list, const std::string& name) {
  const std::string beside = (fs::path(list).parent_path() / name).string();
  return !exists(beside) && exists(name) ? name : beside;
}

void stamp(ListedPencil& pencil, const LineReader& lines) {
  for (const std::optional<std::string>& path : {std::optional(pencil.a), pencil.b}) {
    if (!path) continue;
    if (!exists(*path)) {
      pencil.stamp.clear();
      pencil.fault =
          fmt::format("{}:{}: there is no file {}", lines.name(), lines.line_number(), *path);
      return;
    }
    const std::string file = VariablePath(*path).file;
    std::error_code ignored;
    pencil.stamp +=
        fmt::format("{}{}@{}", pencil.stamp.empty() ? "" : " ", fs::file_size(file, ignored),
                    fs::last_write_time(file, ignored).time_since_epoch().count());
  }
}

std::vector<ListedPencil> read_list(const std::string& path) {
  LineReader lines(std::make_unique<FileSource>(path), path);
  std::vector<ListedPencil> list;
  for (std::string_view line; lines.next(line);) {
    if (line.rfind(byte_order_mark, 0) == 0) line.remove_prefix(byte_order_mark.size());
    if (lines.line_number() == 1 && line.rfind("%%", 0) == 0) {
      lines.fail("this is a matrix; a sweep takes a list, with a parameter, A and B on each line");
    }
    const std::vector<std::string> words = words_of(line, lines);
    if (words.empty()) continue;
    if (words.size() < 2 || words.size() > 3) {
      lines.fail(
          fmt::format("a line holds a parameter, the file of A and perhaps that of B, with blanks "
                      "between, but this one has {} word(s)",
                      words.size()));
    }
    ListedPencil& pencil = list.emplace_back();
    pencil.parameter = parameter_of(words[0], lines);
    pencil.word = words[0];
    pencil.a = resolved(path, words[1]);
    if (words.size() > 2) pencil.b = resolved(path, words[2]);
    stamp(pencil, lines);
  }
  if (list.empty()) throw InputError(path + ": the list names no pencil");

  const auto rises = [](const auto& x, const auto& y) { return x.parameter < y.parameter; };
  if (!std::is_sorted(list.rbegin(), list.rend(), rises))
    std::stable_sort(list.begin(), list.end(), rises);
  const auto twice = std::adjacent_find(list.begin(), list.end(), [](const auto& x, const auto& y) {
    return x.parameter == y.parameter;
  });
  if (twice != list.end())
    throw InputError(fmt::format("{}: the parameter {} is given twice", path, twice->word));
  return list;
}

}  // namespace

void share_text(const space::Comm& comm, std::string& text) {
  std::size_t size = text.size();
  comm.broadcast(&size, 1);
  text.resize(size);
  comm.broadcast(text.data(), size);
}

std::vector<ListedPencil> read_sweep_list(const space::Comm& comm, const std::string& path) {
  std::vector<ListedPencil> list;
  comm.together([&] {
    if (comm.rank() == 0) list = read_list(path);
  });
  std::size_t size = list.size();
  comm.broadcast(&size, 1);
  list.resize(size);
  for (ListedPencil& pencil : list) {
    comm.broadcast(&pencil.parameter, 1);
    std::string b = pencil.b.value_or("");
    for (std::string* text : {&pencil.word, &pencil.a, &b, &pencil.stamp, &pencil.fault}) {
      share_text(comm, *text);
    }
    if (!b.empty()) pencil.b = b;
  }
  return list;
}

}  // namespace rakes::io
