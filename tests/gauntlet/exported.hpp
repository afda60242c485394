// The pencils in exports/ under RAKES_DATA_DIR.
#pragma once

#include <cstdlib>
#include <filesystem>

#include "io/matrix_file.hpp"

namespace rakes::gauntlet {

inline std::filesystem::path exports_folder() {
  const char* data = std::getenv("RAKES_DATA_DIR");
  return data == nullptr || *data == '\0' ? "" : std::filesystem::path(data) / "exports";
}

inline bool has_exports() { return std::filesystem::is_directory(exports_folder()); }

/// Collective.
inline Pencil read_export(const space::Comm& comm, const std::string& name) {
  const std::string b = exports_folder() / (name + "_B.mtx.gz");
  return io::read_pencil(comm, exports_folder() / (name + "_A.mtx.gz"),
                         std::filesystem::exists(b) ? std::optional(b) : std::nullopt);
}

}  // namespace rakes::gauntlet
