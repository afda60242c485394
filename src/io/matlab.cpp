#include "io/matlab.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <mutex>
#include <rakes/error.hpp>

#include "io/hdf5_length.hpp"
#include "io/matlab_level5.hpp"
#include "io/seekable_file.hpp"

namespace rakes::io {
namespace {

using namespace std::string_view_literals;
using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

constexpr std::size_t version_offset = 124;  // followed by the mark of the byte order

/// A file that matio has open. matio reports faults to one function for the whole process, and
/// HDF5 may not be safe in threads, so only one is open at a time.
class MatFile {
 public:
  explicit MatFile(const std::string& path) : lock_(mutex_), file_(nullptr, Mat_Close) {
    has_failed_ = false;
    // Releases of matio may differ in whether the message is const.
    Mat_LogInitFunc("rakes", [](int level, auto /*message*/) {
      if (level == MATIO_LOG_LEVEL_ERROR || level == (MATIO_LOG_LEVEL_CRITICAL)) has_failed_ = true;
    });
    file_.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
    require(file_ != nullptr);
  }

  /// Without its values; null at the end.
  Variable next() {
    Variable variable(Mat_VarReadNextInfo(file_.get()), Mat_VarFree);
    if (!variable) require(true);
    // What matio cannot make of other variables, such as objects, does no harm.
    has_failed_ = false;
    return variable;
  }

  void load(matvar_t& variable) { require(Mat_VarReadDataAll(file_.get(), &variable) == 0); }

  /// Also fails if matio has reported a fault.
  static void require(bool holds) {
    if (holds && !has_failed_) return;
    throw InputError("the MATLAB file is truncated or corrupt, or too large for the memory");
  }

 private:
  static inline std::mutex mutex_;
  static inline bool has_failed_ = false;
  std::lock_guard<std::mutex> lock_;
  std::unique_ptr<mat_t, decltype(&Mat_Close)> file_;
};

template <class Number>
double item(const void* numbers, std::size_t k) {
  return static_cast<double>(static_cast<const Number*>(numbers)[k]);
}

/// The values of an array that matio has loaded, whatever their type.
class Values {
 public:
  Values(const matvar_t& variable, const void* data)
      : real_(data), item_(item_of(variable.data_type)) {
    MatFile::require(data != nullptr && item_ != nullptr);
    if (variable.isComplex == 0) return;
    real_ = static_cast<const mat_complex_split_t*>(data)->Re;
    imag_ = static_cast<const mat_complex_split_t*>(data)->Im;
    MatFile::require(real_ != nullptr && imag_ != nullptr);
  }

  std::complex<double> operator[](std::size_t k) const {
    return {item_(real_, k), imag_ != nullptr ? item_(imag_, k) : 0};
  }

 private:
  using Item = double (*)(const void* numbers, std::size_t k);

  static Item item_of(matio_types type) {
    switch (type) {
      case MAT_T_DOUBLE:
        return item<double>;
      case MAT_T_SINGLE:
        return item<float>;
      case MAT_T_INT8:
        return item<std::int8_t>;
      case MAT_T_UINT8:
        return item<std::uint8_t>;
      case MAT_T_INT16:
        return item<std::int16_t>;
      case MAT_T_UINT16:
        return item<std::uint16_t>;
      case MAT_T_INT32:
        return item<std::int32_t>;
      case MAT_T_UINT32:
        return item<std::uint32_t>;
      case MAT_T_INT64:
        return item<std::int64_t>;
      case MAT_T_UINT64:
        return item<std::uint64_t>;
      default:
        return nullptr;
    }
  }

  const void* real_;
  const void* imag_ = nullptr;
  Item item_;
};

bool is_matrix(const matvar_t& variable) {
  return variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64 &&
         variable.rank == 2 && variable.dims != nullptr;
}

ArrayInfo describe(const matvar_t& variable, const std::string& name) {
  const auto extent = [&](int k) {
    return static_cast<std::int64_t>(std::min<std::size_t>(variable.dims[k], INT64_MAX));
  };
  ArrayInfo info{name, extent(0), extent(1)};
  info.is_sparse = variable.class_type == MAT_C_SPARSE;
  info.is_complex = variable.isComplex != 0;
  info.is_single_precision = variable.data_type == MAT_T_SINGLE;
  if (!info.is_sparse) {
    info.bytes = static_cast<double>(info.rows) * static_cast<double>(info.columns) *
                 static_cast<double>(Mat_SizeOfClass(variable.class_type)) *
                 (info.is_complex ? 2 : 1);
  }
  return info;
}

void take_sparse(const matvar_t& variable, ArrayInfo info, ArrayTaker& taker) {
  const auto* sparse = static_cast<const mat_sparse_t*>(variable.data);
  const std::size_t columns = variable.dims[1];
  MatFile::require(sparse != nullptr && sparse->jc != nullptr && sparse->njc == columns + 1);
  const auto* starts = sparse->jc;
  MatFile::require(starts[0] == 0 && std::is_sorted(starts, starts + columns + 1));
  info.sparse_entries = starts[columns];
  taker.expect(info);
  if (info.sparse_entries == 0) return;
  MatFile::require(sparse->ir != nullptr &&
                   starts[columns] <= std::min(sparse->nir, sparse->ndata));
  const Values values(variable, sparse->data);
  for (std::size_t column = 0; column < columns; ++column) {
    for (std::size_t k = starts[column]; k < starts[column + 1]; ++k) {
      taker.add(sparse->ir[k], static_cast<std::int64_t>(column), values[k]);
    }
  }
}

void take(MatFile& file, matvar_t& variable, ArrayTaker& taker) {
  const ArrayInfo info = describe(variable, "");
  taker.expect(info);
  if (info.rows == 0 || info.columns == 0) return;
  file.load(variable);
  if (info.is_sparse) return take_sparse(variable, describe(variable, ""), taker);
  const Values values(variable, variable.data);
  std::size_t k = 0;
  for (std::int64_t column = 0; column < info.columns; ++column) {
    for (std::int64_t row = 0; row < info.rows; ++row) taker.add(row, column, values[k++]);
  }
}

/// Offers the variable, or its fields. Returns the one that is chosen, if any.
matvar_t* search(matvar_t& variable, const std::string& name, Choice& choice) {
  if (is_matrix(variable)) return choice.offer(describe(variable, name)) ? &variable : nullptr;
  const bool is_struct = variable.class_type == MAT_C_STRUCT;
  if (!is_struct || variable.rank != 2 || variable.dims[0] != 1 || variable.dims[1] != 1 ||
      !choice.may_lie_in(name)) {
    choice.pass(name, is_struct ? "a struct" : "an array or object of another kind");
    return nullptr;
  }
  matvar_t* chosen = nullptr;
  for (unsigned k = 0; k < Mat_VarGetNumberOfFields(&variable); ++k) {
    matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, k, 0);
    if (field == nullptr || field->name == nullptr) continue;
    if (matvar_t* found = search(*field, name + "." + field->name, choice)) chosen = found;
  }
  return chosen;
}

/// A sparse matrix is a group of three datasets, and a struct a group of its fields.
void expect_sparse(const std::string& path, ArrayInfo info, ArrayTaker& taker) {
  std::string group = info.name;
  std::replace(group.begin(), group.end(), '.', '/');
  const std::int64_t values = hdf5_length(path, group + "/data");
  info.sparse_entries = std::max(values, hdf5_length(path, group + "/ir"));
  info.bytes = static_cast<double>(values) * sizeof(double) * (info.is_complex ? 2 : 1);
  taker.expect(info);
}

void read_version_7_3(const std::string& path, Choice& choice, ArrayTaker& taker) {
  MatFile file(path);
  Variable owner(nullptr, Mat_VarFree);
  matvar_t* chosen = nullptr;
  while (Variable variable = file.next()) {
    if (variable->name == nullptr) continue;
    if (matvar_t* found = search(*variable, variable->name, choice)) {
      chosen = found;
      owner = std::move(variable);
    }
  }
  choice.finish();
  if (chosen == nullptr) return;
  if (chosen->class_type == MAT_C_SPARSE) {
    expect_sparse(path, describe(*chosen, choice.chosen()), taker);
  }
  take(file, *chosen, taker);
}

bool is_level5(Lookahead& input) {
  return input.has("\0\1IM"sv, version_offset) || input.has("\1\0MI"sv, version_offset);
}

bool is_version_7_3(Lookahead& input) {
  return input.has("\0\2IM"sv, version_offset) || input.has("\2\0MI"sv, version_offset);
}

/// Version 4 starts with five small numbers: a type, two dimensions, a flag and a name's length.
bool is_version_4(Lookahead& input) {
  const std::string_view head = input.glance(20);
  if (head.size() < 20) return false;
  const bool is_big_endian = head[16] == '\0';
  const auto is_below = [&](std::size_t word, unsigned limit) {
    unsigned number = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      number =
          number * 256 + static_cast<std::uint8_t>(head[4 * word + (is_big_endian ? k : 3 - k)]);
    }
    return number < limit;
  };
  return is_below(0, 1053) && is_below(3, 2) && is_below(4, 65) && !is_below(4, 2);
}

}  // namespace

bool is_matlab_file(Lookahead& input) {
  if (is_version_4(input)) return true;
  // The header starts with free text, and so with no NUL.
  return (input.has("MATLAB ") && input.has(" MAT-file", "MATLAB 5.0"sv.size())) ||
         (input.glance(4).find('\0') == std::string_view::npos &&
          (is_level5(input) || is_version_7_3(input)));
}

void read_matlab(ArrayFile& file, ArrayTaker& taker) {
  Lookahead& input = *file.bytes;
  if (is_version_4(input)) throw InputError("this is a MATLAB file of version 4; use 'save -v7'");
  if (input.peek(matlab_header_bytes).size() < matlab_header_bytes) {
    throw InputError("the MATLAB file is truncated");
  }
  Choice choice(file.variable, taker);
  if (is_version_7_3(input)) {
    const SeekableFile whole(input, file.plain_path, taker.memory_bytes());
    return read_version_7_3(whole.path(), choice, taker);
  }
  if (!is_level5(input)) throw InputError("the version of the MATLAB file is not known");
  TemporaryFile extract;
  extract_level5_array(input, file.length, choice, taker, extract);
  MatFile small(extract.path());
  const Variable variable = small.next();
  MatFile::require(variable && is_matrix(*variable));
  take(small, *variable, taker);
}

}  // namespace rakes::io
