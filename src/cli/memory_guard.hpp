// A clean end under a limit on the memory of the process, where libraries would hang or crash.
#pragma once

#include <cstddef>

namespace rakes::cli {

/// Whether this many bytes could be mapped now.
bool has_room_for(std::size_t bytes);

/// Call it first. Under a limit, ends the process with code 1 and a message unless MPI has room to
/// start. While the object lives, so does a library that crashes or exits for want of memory.
class MemoryGuard {
 public:
  MemoryGuard();
  ~MemoryGuard();
  MemoryGuard(const MemoryGuard&) = delete;
  MemoryGuard& operator=(const MemoryGuard&) = delete;
};

/// "out of memory", with the limit if there is one. Allocates nothing.
const char* out_of_memory_text();

}  // namespace rakes::cli
