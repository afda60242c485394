// A matrix that one process reads whole before it hands out any entry. No MPI.
#pragma once

#include "io/array_taker.hpp"
#include "io/matrix_reader.hpp"

namespace rakes::io {

class HeldMatrix final : public MatrixReader, public ArrayTaker {
 public:
  HeldMatrix(MatrixHeader::Format format, const Capacity& capacity);

  bool suits(const ArrayInfo& array) const override;
  std::string wanted() const override {
    return capacity_.allows_rectangle ? "matrix" : "square matrix";
  }
  bool read(Entries& entries, std::int64_t limit) override;

  /// For text, whose order shows only at its end. The two below throw the cause alone.
  void append(std::int64_t row, std::int64_t column, std::complex<double> value, bool is_complex);
  /// Ends the text: checks the shape, and drops the rows and columns before the given ones.
  void close(std::int64_t rows, std::int64_t columns, std::int64_t first_row = 0,
             std::int64_t first_column = 0);

  void set_dense() { header_.layout = MatrixHeader::Layout::array; }
  MatrixHeader::Doubts& doubts() { return header_.doubts; }

 private:
  void prepare(const ArrayInfo& array) override;
  void store(std::int64_t row, std::int64_t column, std::complex<double> value) override;
  void set_shape(std::int64_t rows, std::int64_t columns);

  Capacity capacity_;
  Entries held_;
  std::size_t given_ = 0;
};

}  // namespace rakes::io
