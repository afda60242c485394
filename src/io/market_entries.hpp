// The lines of data in a Matrix Market file, all of them or one stretch. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <memory>
#include <string>

#include "io/fields.hpp"
#include "io/matrix_reader.hpp"

namespace rakes::io {

/// The facts that can be judged only once every stretch of the file has been read.
struct MarketTally {
  std::int64_t entries = 0;  ///< the lines of data up to the end of the stretch
  std::int64_t last_line = 0;
  TriangleLines triangles;
};

class MarketEntryReader {
 public:
  /// `entries_before` counts the lines of data that precede those of `lines`.
  MarketEntryReader(const MatrixHeader& header, LineReader& lines, std::int64_t entries_before = 0);

  /// Appends up to `limit` entries, but not the zeros of an array. False once the lines have ended.
  bool read(Entries& entries, std::int64_t limit = MatrixReader::no_limit);

  const MarketTally& tally() const { return tally_; }

 private:
  std::int64_t read_index(Fields& fields, std::string_view what, std::int64_t last) const;
  std::complex<double> read_value(Fields& fields) const;
  void read_entry(Fields& fields, Entries& entries);
  void advance_in_array(std::int64_t steps);

  MatrixHeader header_;
  LineReader& lines_;
  MarketTally tally_;
  std::int64_t row_ = 0;
  std::int64_t column_ = 0;
};

/// Throws InputError if the whole file had too few entries, or both triangles under a symmetry.
void check_market_tally(const MatrixHeader& header, const MarketTally& tally,
                        const std::string& name);

/// Reads and checks all the lines that follow the header.
std::unique_ptr<MatrixReader> open_market_entries(const MatrixHeader& header, LineReader lines);

}  // namespace rakes::io
