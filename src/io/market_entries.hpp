// The lines of data in a Matrix Market file, all of them or one stretch. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <limits>
#include <string>

#include "io/entries.hpp"
#include "io/fields.hpp"
#include "io/market_header.hpp"

namespace rakes::io {

/// The facts that can be judged only once every stretch of the file has been read.
struct MarketTally {
  static constexpr std::int64_t no_line = std::numeric_limits<std::int64_t>::max();

  std::int64_t entries = 0;  ///< the lines of data up to the end of the stretch
  std::int64_t last_line = 0;
  /// The first lines with an entry on either side of the diagonal, if the file has a symmetry.
  std::int64_t first_line_below = no_line;
  std::int64_t first_line_above = no_line;
};

class MarketEntryReader {
 public:
  /// `entries_before` counts the lines of data that precede those of `lines`.
  MarketEntryReader(const MarketHeader& header, LineReader& lines, std::int64_t entries_before = 0);

  /// Appends up to `limit` entries, and the mirror images that the symmetry implies. The zeros of
  /// an array are left out. Returns false once the lines have ended.
  bool read(Entries& entries, std::int64_t limit = std::numeric_limits<std::int64_t>::max());

  const MarketTally& tally() const { return tally_; }

 private:
  std::int64_t read_index(Fields& fields, std::string_view what) const;
  std::complex<double> read_value(Fields& fields) const;
  void read_entry(Fields& fields, Entries& entries);
  void append(Entries& entries, std::int64_t row, std::int64_t column,
              std::complex<double> value) const;
  void append_mirror_image(Entries& entries, std::complex<double> value);
  void advance_in_array(std::int64_t steps);

  MarketHeader header_;
  LineReader& lines_;
  MarketTally tally_;
  std::int64_t row_ = 0;
  std::int64_t column_ = 0;
};

/// Throws InputError if the whole file had too few entries, or both triangles under a symmetry.
void check_market_tally(const MarketHeader& header, const MarketTally& tally,
                        const std::string& name);

}  // namespace rakes::io
