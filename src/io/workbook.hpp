// A sheet of an Excel workbook (.xlsx, ECMA-376), turned into a table of text. No MPI.
#pragma once

#include <string>

#include "io/zip_archive.hpp"

namespace rakes::io {

bool is_workbook(const ZipArchive& archive);

/// The sheet of this name, or without a name the only one with numbers. Commas part its cells,
/// and line k is row k. Throws InputError with the cause alone.
std::string sheet_as_text(const ZipArchive& archive, const std::string& name, double memory_bytes);

}  // namespace rakes::io
