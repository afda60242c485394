#include "io/npz.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "io/fields.hpp"
#include "io/npy.hpp"

namespace rakes::io {
namespace {

constexpr std::string_view ending = ".npy";

NpyArray open_member(const ZipArchive& archive, const std::string& name) {
  auto member = archive.open(name + std::string(ending));
  const auto length = member->size();
  return {std::move(member), length};
}

void require(bool holds, std::string_view fault) {
  if (!holds) throw InputError(fmt::format("the sparse matrix is corrupt: {}", fault));
}

/// Walks through the arrays of a sparse matrix side by side.
class SparseReader {
 public:
  SparseReader(const ZipArchive& archive, ArrayTaker& taker)
      : archive_(archive), taker_(taker), data_(open_member(archive, "data")) {
    if (const auto kind = data_.foreign_kind()) {
      throw InputError(fmt::format("the values are not read, since they are {}", *kind));
    }
    NpyArray shape = open_member(archive, "shape");
    if (shape.count() != 2) {
      throw InputError(fmt::format("the sparse array has {} dimension(s), not 2", shape.count()));
    }
    info_ = data_.info();
    info_.rows = shape.next_integer();
    info_.columns = shape.next_integer();
    shape.finish();
    require(info_.rows >= 0 && info_.columns >= 0, "its shape is negative");
    info_.is_sparse = true;
    info_.sparse_entries = data_.count();
    taker_.expect(info_);
  }

  void read() {
    NpyArray member = open_member(archive_, "format");
    const std::string format = member.text();
    member.finish();
    if (format == "csr" || format == "csc" || format == "bsr") {
      read_compressed(format == "csc", format == "bsr");
    } else if (format == "coo") {
      read_coordinates();
    } else if (format == "dia") {
      read_diagonals();
    } else {
      throw InputError(
          fmt::format("the format {} is none of csr, csc, coo, bsr and dia", quote(format)));
    }
    data_.finish();
  }

 private:
  void read_compressed(bool by_columns, bool has_blocks) {
    require(data_.shape().size() == (has_blocks ? 3U : 1U), "'data' has the wrong shape");
    const std::int64_t height = has_blocks ? data_.shape()[1] : 1;
    const std::int64_t width = has_blocks ? data_.shape()[2] : 1;
    require(height > 0 && width > 0 && info_.rows % height == 0 && info_.columns % width == 0,
            "its blocks do not tile it");
    if (data_.is_fortran_order() && height * width > 1) {
      throw InputError("blocks in Fortran's order are not read; save the matrix's tocsr()");
    }
    NpyArray starts = open_member(archive_, "indptr");
    NpyArray indices = open_member(archive_, "indices");
    const std::int64_t lines = by_columns ? info_.columns : info_.rows / height;
    const std::int64_t places = by_columns ? info_.rows : info_.columns / width;
    require(starts.count() - 1 == lines, "'indptr' does not fit its shape");
    require(indices.count() == data_.shape()[0], "'indices' and 'data' differ in length");
    require(starts.next_integer() == 0, "'indptr' does not start at 0");
    for (std::int64_t line = 0, done = 0; line < lines; ++line) {
      const std::int64_t end = starts.next_integer();
      require(end >= done && end <= indices.count(), "'indptr' falls, or points beyond 'data'");
      for (; done < end; ++done) {
        const std::int64_t index = indices.next_integer();
        require(index >= 0 && index < places, "an index is outside its shape");
        const std::int64_t row = (by_columns ? index : line) * height;
        const std::int64_t column = (by_columns ? line : index) * width;
        for (std::int64_t k = 0; k < height * width; ++k) {
          taker_.add(row + k / width, column + k % width, data_.next_value());
        }
      }
    }
    starts.finish();
    indices.finish();
  }

  void read_coordinates() {
    NpyArray rows = open_member(archive_, "row");
    NpyArray columns = open_member(archive_, "col");
    require(rows.count() == data_.count() && columns.count() == data_.count(),
            "'row', 'col' and 'data' differ in length");
    for (std::int64_t k = 0; k < data_.count(); ++k) {
      const std::int64_t row = rows.next_integer();
      const std::int64_t column = columns.next_integer();
      taker_.add(row, column, data_.next_value());
    }
    rows.finish();
    columns.finish();
  }

  /// data[k, j] is the entry in column j of the diagonal offsets[k]. What lies outside is padding.
  void read_diagonals() {
    NpyArray member = open_member(archive_, "offsets");
    require(data_.shape().size() == 2 && data_.shape()[0] == member.count(),
            "'offsets' and 'data' differ in length");
    if (data_.count() == 0) return;
    std::vector<std::int64_t> offsets;
    while (static_cast<std::int64_t>(offsets.size()) < member.count()) {
      offsets.push_back(member.next_integer());
    }
    member.finish();
    const bool by_columns = data_.is_fortran_order();
    const std::int64_t run = data_.shape()[by_columns ? 0 : 1];
    for (std::int64_t k = 0; k < data_.count(); ++k) {
      const std::int64_t offset = offsets[static_cast<std::size_t>(by_columns ? k % run : k / run)];
      const std::int64_t column = by_columns ? k / run : k % run;
      const std::complex<double> value = data_.next_value();
      const bool is_inside =
          column < info_.columns && offset <= column && offset > column - info_.rows;
      if (is_inside && value != 0.0) taker_.add(column - offset, column, value);
    }
  }

  const ZipArchive& archive_;
  ArrayTaker& taker_;
  NpyArray data_;
  ArrayInfo info_;
};

std::vector<std::string> array_names(const ZipArchive& archive) {
  std::vector<std::string> names;
  for (const std::string& name : archive.names()) {
    const std::size_t stem = name.size() - std::min(name.size(), ending.size());
    if (name.substr(stem) == ending) names.push_back(name.substr(0, stem));
  }
  return names;
}

}  // namespace

void read_npz(const ZipArchive& archive, const std::string& variable, ArrayTaker& taker) {
  const std::vector<std::string> names = array_names(archive);
  if (names.empty())
    throw InputError("this is a zip archive without NumPy arrays; unpack it first");
  if (archive.has("format.npy") && archive.has("shape.npy")) {
    if (!variable.empty()) throw InputError("the file holds one sparse matrix; give no name");
    SparseReader(archive, taker).read();
    return;
  }
  if (variable.empty() && archive.has("indptr.npy")) {
    throw InputError(
        "the file does not say whether 'indptr' runs over rows or columns; write it with "
        "scipy.sparse.save_npz");
  }
  Choice choice(variable, taker);
  std::string chosen;
  for (const std::string& name : names) {
    const NpyArray array = open_member(archive, name);
    if (const auto kind = array.foreign_array()) {
      choice.pass(name, *kind);
      continue;
    }
    ArrayInfo info = array.info();
    info.name = name;
    if (choice.offer(info)) chosen = name;
  }
  choice.finish();
  NpyArray array = open_member(archive, chosen);
  read_dense(array, taker);
}

}  // namespace rakes::io
