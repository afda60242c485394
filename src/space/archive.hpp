// The state of an object as a list of doubles, to send to other ranks or to keep in a file.
//
// A class lists its fields once, in persist(archive), which serves for saving and for loading.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <optional>
#include <rakes/error.hpp>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace rakes::space {

/// Thrown when what is loaded cannot be a saved state.
class Malformed : public InputError {
 public:
  using InputError::InputError;
};

class Archive {
 public:
  /// For saving.
  Archive() = default;
  /// For loading.
  explicit Archive(std::vector<double> numbers) : numbers_(std::move(numbers)), is_loading_(true) {}

  const std::vector<double>& numbers() const { return numbers_; }
  bool is_exhausted() const { return next_ == numbers_.size(); }

  /// Saves or loads each value in turn.
  template <class... T>
  void operator()(T&... values) {
    (visit(values), ...);
  }

  /// Throws Malformed if a loaded state breaks the condition.
  void require(bool condition, const char* what) const {
    if (is_loading_ && !condition) throw Malformed(std::string("it has impossible ") + what);
  }

  /// Saves or loads the number of items that follow, each of at least one double.
  std::size_t count(std::size_t items) {
    visit(items);
    require(items <= numbers_.size() - next_, "lengths");
    return items;
  }

 private:
  template <class T, class = void>
  struct IsMatrix : std::false_type {};
  template <class T>
  struct IsMatrix<T, std::void_t<decltype(T::ColsAtCompileTime)>> : std::true_type {};

  void visit(double& x) {
    if (!is_loading_) return numbers_.push_back(x);
    require(next_ < numbers_.size(), "lengths");
    x = numbers_[next_++];
  }

  void visit(std::complex<double>& z) {
    double real = z.real();
    double imag = z.imag();
    (*this)(real, imag);
    z = {real, imag};
  }

  template <class First, class Second>
  void visit(std::pair<First, Second>& pair) {
    (*this)(pair.first, pair.second);
  }

  template <class T>
  void visit(std::optional<T>& optional) {
    bool has_value = optional.has_value();
    visit(has_value);
    if (is_loading_) optional = has_value ? std::optional(T{}) : std::nullopt;
    if (optional) visit(*optional);
  }

  void visit(std::vector<bool>& flags) {
    std::vector<int> numbers(flags.begin(), flags.end());
    visit(numbers);
    flags.assign(numbers.begin(), numbers.end());
  }

  template <class T>
  void visit(std::vector<T>& items) {
    items.resize(count(items.size()));
    for (T& item : items) visit(item);
  }

  template <class T>
  void visit(T& value) {
    if constexpr (std::is_integral_v<T>) {
      visit_integer(value);
    } else if constexpr (std::is_enum_v<T>) {
      auto number = static_cast<int>(value);
      visit_integer(number);
      value = static_cast<T>(number);
    } else if constexpr (IsMatrix<T>::value) {
      visit_matrix(value);
    } else {
      value.persist(*this);
    }
  }

  template <class T>
  void visit_integer(T& value) {
    // A double holds these exactly, and they are far from overflowing when a run counts on.
    constexpr double most = std::is_same_v<T, bool> ? 1 : sizeof(T) < 8 ? 0x1p30 : 0x1p53;
    auto x = static_cast<double>(value);
    visit(x);
    require(x == std::floor(x) && x <= most && x >= (std::is_signed_v<T> ? -most : 0), "counts");
    if (is_loading_) value = static_cast<T>(x);
  }

  /// An Eigen matrix: rows, columns, then the entries column by column.
  template <class T>
  void visit_matrix(T& matrix) {
    std::ptrdiff_t rows = matrix.rows();
    std::ptrdiff_t columns = matrix.cols();
    (*this)(rows, columns);
    const auto limit = static_cast<std::ptrdiff_t>(numbers_.size());
    require(rows >= 0 && rows <= limit && columns >= 0 && columns <= limit &&
                (rows == 0 || columns <= limit / rows) &&
                (T::ColsAtCompileTime < 0 || columns == T::ColsAtCompileTime),
            "matrix sizes");
    matrix.resize(rows, columns);
    std::for_each(matrix.data(), matrix.data() + matrix.size(), [&](auto& x) { visit(x); });
  }

  std::vector<double> numbers_;
  std::size_t next_ = 0;
  bool is_loading_ = false;
};

}  // namespace rakes::space
