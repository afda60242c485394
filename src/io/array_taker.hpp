// What the readers of MATLAB's and NumPy's files share. Such a file holds arrays of any shape, and
// the caller wants one of them. All failures here are InputErrors with the cause alone. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

namespace rakes::io {

/// An array of numbers, as its header describes it.
struct ArrayInfo {
  std::string name;
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t sparse_entries = 0;
  double bytes = 0;  ///< of the array when it is unpacked
  bool is_sparse = false;
  bool is_complex = false;
  bool is_single_precision = false;
};

/// Receives one array.
class ArrayTaker {
 public:
  /// `memory_bytes` is what this process may take.
  explicit ArrayTaker(double memory_bytes) : memory_bytes_(memory_bytes) {}
  virtual ~ArrayTaker() = default;
  ArrayTaker(const ArrayTaker&) = delete;
  ArrayTaker& operator=(const ArrayTaker&) = delete;

  /// Whether this may be the array that a user means who names none.
  virtual bool suits(const ArrayInfo& array) const = 0;
  /// What suits, such as "square matrix".
  virtual std::string wanted() const = 0;

  /// Refuses an array of the wrong shape or size, before anything is allocated for it. A reader
  /// calls it again when it has learnt more.
  void expect(const ArrayInfo& array);
  /// Checks an entry, counted from 0, and stores it unless it is a zero of a dense array.
  void add(std::int64_t row, std::int64_t column, std::complex<double> value);

  double memory_bytes() const { return memory_bytes_; }

 private:
  virtual void prepare(const ArrayInfo& array) = 0;
  virtual void store(std::int64_t row, std::int64_t column, std::complex<double> value) = 0;

  double memory_bytes_;
  ArrayInfo array_;
};

/// Refuses `what`, such as "the array", if it needs more memory than there is.
void check_room(const std::string& what, double bytes, double memory_bytes);

/// The names in quotes, and only the first few of many.
std::string listing(const std::vector<std::string>& names);

/// Picks the variable of a given name, or without a name the only one that suits.
class Choice {
 public:
  Choice(std::string name, const ArrayTaker& taker) : name_(std::move(name)), taker_(taker) {}

  /// True for the array that is to be read.
  bool offer(const ArrayInfo& array);
  /// Notes a variable that is no matrix of numbers; `kind` says what it is.
  void pass(const std::string& name, const std::string& kind);
  /// Whether the variable may be a field of this struct.
  bool may_lie_in(const std::string& name) const;
  /// Throws unless exactly one array was the one.
  void finish() const;
  /// Its name, after finish().
  const std::string& chosen() const { return matches_.front(); }

 private:
  std::string name_;
  const ArrayTaker& taker_;
  std::vector<std::string> matches_;
  std::string others_;
  int others_count_ = 0;
};

}  // namespace rakes::io
