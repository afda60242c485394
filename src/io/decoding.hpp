// Undoes compression and text encodings, which it recognises by content. No MPI.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "io/byte_source.hpp"

namespace rakes::io {

struct Unpacked {
  std::unique_ptr<Lookahead> bytes;
  bool is_gzipped = false;
};

/// Undoes gzip. Refuses other compressed files, archives and foreign formats by name.
Unpacked unpack(std::unique_ptr<ByteSource> input, const std::string& name);

/// Undoes zlib's own format, which has no mark.
std::unique_ptr<ByteSource> inflate_zlib(std::unique_ptr<ByteSource> input);

struct DecodedText {
  /// One byte a character, with no byte-order mark. Only ASCII is sure to be kept, since the
  /// formats allow nothing else outside comments.
  std::unique_ptr<Lookahead> source;
  /// Whether these are the input's own bytes, so that a reader may start anywhere in the file.
  bool verbatim = true;
  /// The bytes of the input before the text, when verbatim.
  std::int64_t offset = 0;
};

/// Takes UTF-8, UTF-16 and UTF-32.
DecodedText decode_text(std::unique_ptr<Lookahead> input);

}  // namespace rakes::io
