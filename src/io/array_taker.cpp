#include "io/array_taker.hpp"

#include <fmt/format.h>

#include <cmath>
#include <rakes/error.hpp>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

constexpr int most_listed = 8;

}  // namespace

void check_room(const std::string& what, double bytes, double memory_bytes) {
  if (bytes <= memory_bytes) return;
  constexpr double gigabyte = 1e9;
  throw InputError(
      fmt::format("{} needs {:.3g} GB of memory in one process, but there are {:.3g} GB", what,
                  bytes / gigabyte, memory_bytes / gigabyte));
}

std::string listing(const std::vector<std::string>& names) {
  std::string text;
  int count = 0;
  for (const std::string& name : names) {
    if (++count > most_listed) return text + ", ...";
    text += (text.empty() ? "" : ", ") + quote(name);
  }
  return text;
}

void ArrayTaker::expect(const ArrayInfo& array) {
  check_room(fmt::format("the array of {} x {}", array.rows, array.columns), array.bytes,
             memory_bytes_);
  prepare(array);
  array_ = array;
}

void ArrayTaker::add(std::int64_t row, std::int64_t column, std::complex<double> value) {
  if (row < 0 || row >= array_.rows || column < 0 || column >= array_.columns) {
    throw InputError(fmt::format("the entry ({}, {}), counting from 0, is outside {} x {}", row,
                                 column, array_.rows, array_.columns));
  }
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
    throw InputError(
        fmt::format("the entry ({}, {}), counting from 1, is not finite", row + 1, column + 1));
  }
  if (array_.is_sparse || value != 0.0) store(row, column, value);
}

bool Choice::offer(const ArrayInfo& array) {
  if (name_.empty() ? taker_.suits(array) : array.name == name_) {
    matches_.push_back(array.name);
    return matches_.size() == 1;
  }
  pass(array.name, fmt::format("{} x {}", array.rows, array.columns));
  return false;
}

void Choice::pass(const std::string& name, const std::string& kind) {
  if (!name_.empty() && name == name_) {
    throw InputError(fmt::format("{} is {}, not a matrix of numbers", quote(name), kind));
  }
  if (others_count_ > most_listed) return;
  if (!others_.empty()) others_ += ", ";
  others_ += ++others_count_ > most_listed ? "..." : fmt::format("{} ({})", quote(name), kind);
}

bool Choice::may_lie_in(const std::string& name) const {
  return name_.empty() || name_.rfind(name + ".", 0) == 0;
}

void Choice::finish() const {
  if (matches_.size() > 1) {
    throw InputError(fmt::format("the file holds more than one {}: {}; choose one as FILE:NAME",
                                 taker_.wanted(), listing(matches_)));
  }
  if (!matches_.empty()) return;
  throw InputError(fmt::format("the file holds no {}{}{}",
                               name_.empty() ? taker_.wanted() : "variable " + quote(name_),
                               others_.empty() ? "" : ", but ", others_));
}

}  // namespace rakes::io
