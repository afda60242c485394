#include "io/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <rakes/error.hpp>
#include <utility>

#include "io/array_taker.hpp"
#include "io/fields.hpp"
#include "io/table_cells.hpp"

namespace rakes::io {
namespace {

constexpr std::size_t max_rows = std::size_t{1} << 20;  // Excel's own limits
constexpr std::size_t max_columns = std::size_t{1} << 14;
constexpr double copies = 4;  // the XML, the text, and the room that each has to grow

void require(bool holds) {
  if (!holds) throw InputError("the workbook is corrupt");
}

std::string unescaped(std::string_view text) {
  std::string plain(text);
  for (const auto& [entity, character] :
       {std::pair{"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&apos;", "'"}, {"&amp;", "&"}}) {
    for (std::size_t at = 0; (at = plain.find(entity, at)) != npos; ++at) {
      plain.replace(at, std::string_view(entity).size(), character);
    }
  }
  return plain;
}

/// Steps from tag to tag of a member. Names lose their namespace.
class Tags {
 public:
  Tags(const ZipArchive& archive, const std::string& member, double memory_bytes) {
    const auto source = archive.open(member);
    check_room(quote(member), copies * static_cast<double>(source->size().value_or(0)),
               memory_bytes);
    std::string block(ByteSource::block_bytes, '\0');
    while (const std::size_t count = source->read(block.data(), block.size())) {
      xml_.append(block, 0, count);
    }
  }

  bool next() {
    const std::size_t start = xml_.find('<', end_);
    if (start == npos) return false;
    end_ = start;
    // A > may stand within the quotes of an attribute.
    while ((end_ = xml_.find_first_of("\"'>", end_ + 1)) != npos && xml_[end_] != '>') {
      end_ = xml_.find(xml_[end_], end_ + 1);
      require(end_ != npos);
    }
    require(end_ != npos);
    tag_ = std::string_view(xml_).substr(start + 1, end_ - start - 1);
    name_ = tag_.substr(0, tag_.find_first_of(" \t\r\n/", 1));
    is_end_ = name_.substr(0, 1) == "/";
    if (const std::size_t mark = name_.find_last_of(":/"); mark != npos)
      name_.remove_prefix(mark + 1);
    return true;
  }

  bool opens(std::string_view name) const { return !is_end_ && name_ == name; }
  bool closes(std::string_view name) const { return is_end_ && name_ == name; }

  /// Empty if there is none.
  std::string attribute(std::string_view name) const {
    for (std::size_t at = 0, equals = 0; (equals = tag_.find('=', at)) != npos;) {
      const std::size_t open = tag_.find_first_of("\"'", equals);
      const std::size_t close = open == npos ? npos : tag_.find(tag_[open], open + 1);
      if (close == npos) break;
      const std::string_view key = trimmed(tag_.substr(at, equals - at));
      if (key.substr(key.find_last_of(" \t\r\n:") + 1) == name) {
        return unescaped(tag_.substr(open + 1, close - open - 1));
      }
      at = close + 1;
    }
    return "";
  }

  /// What stands between this tag and the next.
  std::string text() const {
    if (tag_.back() == '/') return "";
    return unescaped(std::string_view(xml_).substr(end_ + 1, xml_.find('<', end_) - end_ - 1));
  }

 private:
  std::string xml_;
  std::size_t end_ = 0;
  std::string_view tag_;
  std::string_view name_;
  bool is_end_ = false;
};

std::size_t number_of(std::string_view text) {
  std::size_t number = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  require(result.ec == std::errc() && result.ptr == text.data() + text.size());
  return number;
}

/// From 1, for a reference such as AB12.
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (std::size_t k = 0; k < reference.size() && reference[k] >= 'A' && reference[k] <= 'Z'; ++k) {
    column = 26 * column + static_cast<std::size_t>(reference[k] - 'A' + 1);
    require(column <= max_columns);
  }
  return column;
}

std::vector<std::string> shared_strings(const ZipArchive& archive, double memory_bytes) {
  const std::string member = "xl/sharedStrings.xml";
  std::vector<std::string> strings;
  if (!archive.has(member)) return strings;
  for (Tags tags(archive, member, memory_bytes); tags.next();) {
    if (tags.opens("si")) strings.emplace_back();
    if (tags.opens("t") && !strings.empty()) strings.back() += tags.text();
  }
  return strings;
}

std::string cell_text(const std::string& type, std::string value,
                      const std::vector<std::string>& strings) {
  if (type == "b") return value == "0" ? "FALSE" : "TRUE";
  if (type == "s") {
    const std::size_t index = number_of(value);
    require(index < strings.size());
    value = strings[index];
  }
  std::replace_if(
      value.begin(), value.end(), [](char c) { return c == '"' || c == '\n' || c == '\r'; }, ' ');
  return value;
}

/// Empty for a sheet of notes, which has fewer numbers than one triplet.
std::string text_of_sheet(Tags& tags, const std::vector<std::string>& strings,
                          double memory_bytes) {
  std::string text;
  std::size_t row = 0;
  std::size_t column = 0;
  std::size_t written_row = 1;
  std::size_t written_column = 1;
  std::string type;
  std::string value;
  int numbers = 0;
  while (tags.next()) {
    if (tags.opens("row")) {
      const std::string given = tags.attribute("r");
      const std::size_t next = given.empty() ? row + 1 : number_of(given);
      require(next > row && next <= max_rows);
      row = next;
      column = 0;
    } else if (tags.opens("c")) {
      const std::string given = tags.attribute("r");
      const std::size_t next = given.empty() ? column + 1 : column_of(given);
      require(row > 0 && next > column && next <= max_columns);
      column = next;
      type = tags.attribute("t");
      value.clear();
    } else if (tags.opens("v") || tags.opens("t")) {
      value += tags.text();
    } else if (tags.closes("c") && !value.empty()) {
      if (row > written_row) written_column = 1;
      require(row >= written_row && column >= written_column);
      text.append(row - written_row, '\n').append(column - written_column, ',');
      const std::string cell = cell_text(type, std::exchange(value, ""), strings);
      if (numbers < 3 && is_meant_as_number(cell)) ++numbers;
      text.append(1, '"').append(cell).append(1, '"');
      written_row = row;
      written_column = column;
      if (copies * static_cast<double>(text.size()) > memory_bytes) {
        check_room("the sheet", copies * static_cast<double>(text.size()), memory_bytes);
      }
    }
  }
  return numbers < 3 ? "" : text;
}

}  // namespace

bool is_workbook(const ZipArchive& archive) { return archive.has("xl/workbook.xml"); }

std::string sheet_as_text(const ZipArchive& archive, const std::string& name, double memory_bytes) {
  std::map<std::string, std::string> members;
  for (Tags tags(archive, "xl/_rels/workbook.xml.rels", memory_bytes); tags.next();) {
    if (!tags.opens("Relationship")) continue;
    const std::string target = tags.attribute("Target");
    members[tags.attribute("Id")] = target.rfind('/', 0) == 0 ? target.substr(1) : "xl/" + target;
  }
  const std::vector<std::string> strings = shared_strings(archive, memory_bytes);
  std::vector<std::string> sheets;
  std::vector<std::string> filled;
  std::string chosen;
  for (Tags tags(archive, "xl/workbook.xml", memory_bytes); tags.next();) {
    if (!tags.opens("sheet")) continue;
    sheets.push_back(tags.attribute("name"));
    if (!name.empty() && sheets.back() != name) continue;
    Tags cells(archive, members[tags.attribute("id")], memory_bytes);
    std::string text = text_of_sheet(cells, strings, memory_bytes);
    if (text.empty()) continue;
    filled.push_back(sheets.back());
    chosen = std::move(text);
  }
  if (filled.size() > 1) {
    throw InputError(fmt::format(
        "the workbook holds more than one table: {}; choose one as FILE:NAME", listing(filled)));
  }
  if (filled.empty()) {
    throw InputError(fmt::format("the workbook holds no table{}; its sheets are {}",
                                 name.empty() ? "" : " " + quote(name), listing(sheets)));
  }
  return chosen;
}

}  // namespace rakes::io
