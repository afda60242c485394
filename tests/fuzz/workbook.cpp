// The input is the XML of a workbook's members, parted by NUL. It is zipped here, since no mutation
// of an archive would get past its checksums.
#include <zlib.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "reader_check.hpp"

namespace {

std::string little_endian(std::size_t number, int bytes) {
  std::string text;
  for (int k = 0; k < bytes; ++k) text += static_cast<char>(number >> (8 * k));
  return text;
}

std::string zipped(std::string_view parts) {
  std::string members;
  std::string directory;
  std::size_t count = 0;
  for (const std::string name :
       {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml", "xl/sheet.xml"}) {
    const std::string_view part = parts.substr(0, parts.find('\0'));
    parts.remove_prefix(std::min(parts.size(), part.size() + 1));
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(part.data()), part.size());
    const std::string common = little_endian(20, 2) + little_endian(0, 8) +
                               little_endian(checksum, 4) + little_endian(part.size(), 4) +
                               little_endian(part.size(), 4) + little_endian(name.size(), 4);
    directory.append("PK\1\2").append(little_endian(20, 2)).append(common).append(10, '\0');
    directory.append(little_endian(members.size(), 4)).append(name);
    members.append("PK\3\4").append(common).append(name).append(part);
    ++count;
  }
  return members + directory + "PK\5\6" + little_endian(0, 4) + little_endian(count, 2) +
         little_endian(count, 2) + little_endian(directory.size(), 4) +
         little_endian(members.size(), 4) + little_endian(0, 2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using Format = rakes::io::MatrixHeader::Format;
  const std::string archive = zipped(std::string(data, data + size));
  return rakes::test::check_reader(reinterpret_cast<const std::uint8_t*>(archive.data()),
                                   archive.size(), {Format::triplets, Format::dense_table});
}
