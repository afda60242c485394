#include "io/matlab_level5.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <array>
#include <rakes/error.hpp>

#include "io/decoding.hpp"

namespace rakes::io {
namespace {

constexpr std::int64_t tag_bytes = 8;
constexpr std::int64_t word_bytes = 4;
constexpr std::int64_t max_description_bytes = std::int64_t{1} << 20;  // names, or dimensions
constexpr int max_depth = 16;                                          // of structs within structs

[[noreturn]] void fail_truncated() { throw InputError("the MATLAB file is truncated"); }

void require(bool holds, std::string_view fault) {
  if (!holds) throw InputError(fmt::format("the MATLAB file is corrupt: {}", fault));
}

/// Zero for a type that is no number.
std::int64_t bytes_of_type(std::int64_t type) {
  const bool is_number = (type >= MAT_T_INT8 && type <= MAT_T_SINGLE) || type == MAT_T_DOUBLE ||
                         type == MAT_T_INT64 || type == MAT_T_UINT64;
  return is_number ? static_cast<std::int64_t>(Mat_SizeOf(static_cast<matio_types>(type))) : 0;
}

std::int64_t word_at(std::string_view bytes, std::size_t index, bool is_big_endian) {
  std::int64_t word = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    word = word * 256 + static_cast<std::uint8_t>(bytes[4 * index + (is_big_endian ? k : 3 - k)]);
  }
  return word;
}

/// The next bytes of an input that must have them. `left` outlives the object.
class Stretch final : public ByteSource {
 public:
  Stretch(Lookahead& input, std::int64_t& left) : input_(input), left_(left) {}

  std::size_t read(char* buffer, std::size_t capacity) override {
    if (left_ == 0) return 0;
    const std::size_t count =
        input_.read(buffer, std::min(capacity, static_cast<std::size_t>(left_)));
    if (count == 0) fail_truncated();
    left_ -= static_cast<std::int64_t>(count);
    return count;
  }

 private:
  Lookahead& input_;
  std::int64_t& left_;
};

struct Tag {
  std::int64_t type = 0;
  std::int64_t bytes = 0;
  std::int64_t padding = 0;
};

/// What an array says before its values.
struct Head {
  std::int64_t flags = 0;
  std::int64_t most_entries = 0;  ///< of a sparse matrix
  std::vector<std::int64_t> extents;
  std::string name;

  std::int64_t kind() const { return flags & 0xFF; }
  bool has_numbers() const { return kind() >= MAT_C_SPARSE && kind() <= MAT_C_UINT64; }
};

/// Walks through one variable, and through its fields if it is a struct.
class Walker {
 public:
  Walker(Lookahead& input, bool is_big_endian, Choice& choice, ArrayTaker& taker,
         TemporaryFile& output)
      : input_(input),
        is_big_endian_(is_big_endian),
        choice_(choice),
        taker_(taker),
        output_(output) {}

  /// Returns whether it has copied the chosen array. Otherwise it may stop anywhere.
  bool visit_variable(std::int64_t bytes) {
    visit("", bytes, 0);
    if (has_copied_) input_.discard(bytes - position_ + 2 * tag_bytes);  // up to the checksum
    return has_copied_;
  }

 private:
  std::string take(std::int64_t count) {
    std::string bytes(input_.peek(static_cast<std::size_t>(count)));
    if (static_cast<std::int64_t>(bytes.size()) < count) fail_truncated();
    input_.skip(bytes.size());
    position_ += count;
    unwritten_ += bytes;
    return bytes;
  }

  Tag take_tag(std::int64_t end) {
    require(position_ + tag_bytes <= end, "an array ends too early");
    const std::int64_t first = word_at(take(word_bytes), 0, is_big_endian_);
    // Up to four bytes may share the tag, whose first word then also gives their number.
    if (const std::int64_t bytes = first / 0x10000; bytes != 0) {
      require(bytes <= word_bytes, "a short element is too long");
      return {first % 0x10000, bytes, word_bytes - bytes};
    }
    const std::int64_t bytes = word_at(take(word_bytes), 0, is_big_endian_);
    require(position_ + bytes <= end, "an element is longer than its array");
    return {first, bytes,
            std::min((tag_bytes - bytes % tag_bytes) % tag_bytes, end - position_ - bytes)};
  }

  std::string take_description(std::int64_t end, std::initializer_list<std::int64_t> types) {
    const Tag tag = take_tag(end);
    require(
        std::count(types.begin(), types.end(), tag.type) > 0 && tag.bytes <= max_description_bytes,
        "an array has no proper description");
    std::string bytes = take(tag.bytes);
    take(tag.padding);
    return bytes;
  }

  Head take_head(std::int64_t end) {
    Head head;
    const std::string flags = take_description(end, {MAT_T_UINT32});
    require(flags.size() == tag_bytes, "an array has no flags");
    head.flags = word_at(flags, 0, is_big_endian_);
    head.most_entries = word_at(flags, 1, is_big_endian_);
    if (head.kind() != MAT_C_OPAQUE) {
      const std::string extents = take_description(end, {MAT_T_INT32, MAT_T_UINT32});
      require(extents.size() >= tag_bytes && extents.size() % 4 == 0, "an array has no dimensions");
      for (std::size_t k = 0; k < extents.size() / 4; ++k) {
        head.extents.push_back(word_at(extents, k, is_big_endian_));
        require(head.extents.back() <= INT32_MAX, "a dimension is negative");
      }
    }
    head.name = take_description(end, {MAT_T_INT8, MAT_T_UTF8});
    return head;
  }

  /// The array of this length whose tag has just been read.
  void visit(const std::string& field, std::int64_t bytes, int depth) {
    if (bytes == 0) return;
    const std::int64_t end = position_ + bytes;
    unwritten_.clear();
    const Head head = take_head(end);
    const std::string name = depth == 0 ? head.name : field;
    if (name.empty()) return;  // MATLAB's own data on the file's objects
    if (head.has_numbers() && head.extents.size() == 2) {
      const ArrayInfo info = describe(head, name);
      if (choice_.offer(info)) copy_array(head, info, bytes, end);
    } else if (head.has_numbers()) {
      choice_.pass(name, fmt::format("an array of {} dimensions", head.extents.size()));
    } else if (head.kind() != MAT_C_STRUCT) {
      choice_.pass(name, head.kind() == MAT_C_CHAR ? "text" : "a cell array or an object");
    } else if (head.extents == std::vector<std::int64_t>{1, 1} && depth < max_depth &&
               choice_.may_lie_in(name)) {
      visit_fields(name, end, depth);
    } else {
      choice_.pass(name, "a struct");
    }
  }

  void visit_fields(const std::string& name, std::int64_t end, int depth) {
    const std::string length = take_description(end, {MAT_T_INT32});
    require(length.size() == word_bytes, "a struct has no names");
    const auto width = static_cast<std::size_t>(word_at(length, 0, is_big_endian_));
    const std::string names = take_description(end, {MAT_T_INT8});
    for (std::size_t at = 0; width > 0 && at + width <= names.size(); at += width) {
      const Tag tag = take_tag(end);
      require(tag.type == MAT_T_MATRIX, "a field is no array");
      const std::int64_t next = position_ + tag.bytes + tag.padding;
      const std::string field = names.substr(at, width);
      visit(name + "." + field.substr(0, field.find('\0')), tag.bytes, depth + 1);
      if (input_.discard(next - position_) < next - position_) fail_truncated();
      position_ = next;
    }
  }

  static ArrayInfo describe(const Head& head, const std::string& name) {
    ArrayInfo info{name, head.extents[0], head.extents[1]};
    info.is_sparse = head.kind() == MAT_C_SPARSE;
    info.is_complex = (head.flags & MAT_F_COMPLEX) != 0;
    info.is_single_precision = head.kind() == MAT_C_SINGLE;
    if (!info.is_sparse) {
      info.bytes = static_cast<double>(info.rows * info.columns) * (info.is_complex ? 2 : 1) *
                   static_cast<double>(Mat_SizeOfClass(static_cast<int>(head.kind())));
    }
    return info;
  }

  /// In the one spelling that matio knows: it misreads an array whose name is marked as UTF-8.
  std::string plain_head(const Head& head, std::int64_t value_bytes) const {
    constexpr std::int64_t head_bytes = 5 * tag_bytes;
    const std::array<std::array<std::int64_t, 2>, 6> pairs{
        {{MAT_T_MATRIX, head_bytes + value_bytes},
         {MAT_T_UINT32, tag_bytes},
         {head.flags, head.most_entries},
         {MAT_T_INT32, tag_bytes},
         {head.extents[0], head.extents[1]},
         {MAT_T_INT8, 0}}};
    std::string bytes;
    for (const auto& pair : pairs) {
      for (const std::int64_t word : pair) {
        for (int k = 0; k < 4; ++k)
          bytes += static_cast<char>(word >> (8 * (is_big_endian_ ? 3 - k : k)));
      }
    }
    return bytes;
  }

  void copy_array(const Head& head, ArrayInfo info, std::int64_t bytes, std::int64_t end) {
    info.bytes = std::max(info.bytes, static_cast<double>(bytes));
    taker_.expect(info);
    unwritten_ = plain_head(head, end - position_);

    if (info.is_sparse) {
      const Tag rows = take_tag(end);
      require(bytes_of_type(rows.type) == word_bytes, "the row indices are not integers");
      info.sparse_entries = rows.bytes / word_bytes;
      taker_.expect(info);
      copy_numbers(rows);
      const Tag starts = take_tag(end);
      require(
          bytes_of_type(starts.type) == word_bytes && starts.bytes / word_bytes == info.columns + 1,
          "the columns of a sparse matrix do not fit its size");
      copy_numbers(starts);
    }
    const bool is_logical = info.is_sparse && (head.flags & MAT_F_LOGICAL) != 0;
    std::int64_t count = info.rows * info.columns;
    for (int part = 0; part < (info.is_complex ? 2 : 1); ++part) {
      const Tag values = take_tag(end);
      // MATLAB calls the bytes of a sparse logical matrix doubles.
      const std::int64_t size =
          is_logical && values.type == MAT_T_DOUBLE ? 1 : bytes_of_type(values.type);
      require(size > 0 && values.bytes % size == 0, "the values are not numbers");
      if (info.is_sparse && part == 0) count = values.bytes / size;
      require(values.bytes / size == count, "the values of an array do not fit its size");
      copy_numbers(values);
    }
    has_copied_ = true;
  }

  void copy_numbers(const Tag& tag) {
    std::int64_t left = tag.bytes + tag.padding;
    do {
      const std::int64_t step = std::min<std::int64_t>(left, ByteSource::block_bytes);
      take(step);
      output_.write(unwritten_);
      unwritten_.clear();
      left -= step;
    } while (left > 0);
  }

  Lookahead& input_;
  bool is_big_endian_;
  Choice& choice_;
  ArrayTaker& taker_;
  TemporaryFile& output_;
  std::int64_t position_ = 0;
  std::string unwritten_;  ///< what has been taken of the current array
  bool has_copied_ = false;
};

Tag take_outer_tag(Lookahead& input, bool is_big_endian) {
  const std::string_view bytes = input.peek(tag_bytes);
  if (bytes.size() < tag_bytes) fail_truncated();
  const Tag tag{word_at(bytes, 0, is_big_endian), word_at(bytes, 1, is_big_endian)};
  input.skip(tag_bytes);
  return tag;
}

}  // namespace

void extract_level5_array(Lookahead& input, std::optional<std::int64_t> length, Choice& choice,
                          ArrayTaker& taker, TemporaryFile& output) {
  const std::string_view header = input.peek(matlab_header_bytes);
  const bool is_big_endian = header.back() == 'I';
  output.write(header);
  input.skip(matlab_header_bytes);
  for (std::int64_t offset = matlab_header_bytes; !input.peek(1).empty();) {
    Tag tag = take_outer_tag(input, is_big_endian);
    std::int64_t left = tag.bytes;
    offset += tag_bytes + left;
    if (length && offset > *length) {
      throw InputError(fmt::format(
          "the MATLAB file is truncated: a variable ends at byte {}, but the file has {}", offset,
          *length));
    }
    std::unique_ptr<ByteSource> source = std::make_unique<Stretch>(input, left);
    const bool is_compressed = tag.type == MAT_T_COMPRESSED;
    Lookahead variable(is_compressed ? inflate_zlib(std::move(source)) : std::move(source));
    if (is_compressed) tag = take_outer_tag(variable, is_big_endian);
    require(tag.type == MAT_T_MATRIX, "a variable is no array");
    if (Walker(variable, is_big_endian, choice, taker, output).visit_variable(tag.bytes)) {
      require(variable.peek(1).empty(), "a variable is longer than it says");
    }
    if (input.discard(left) < left) fail_truncated();
  }
  choice.finish();
}

}  // namespace rakes::io
