// Large blocks of memory, kept from one factorisation to the next: touching a page for the first
// time costs about as much as the arithmetic that fills it.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <vector>

namespace rakes::frontal {

/// Any thread may take from it. It must outlive its buffers.
class Storage {
 public:
  struct Return {
    Storage* storage;
    std::size_t size;
    void operator()(double* data) const;
  };
  /// Aligned for any vector, and not set.
  using Buffer = std::unique_ptr<double, Return>;

  Storage() = default;
  ~Storage() { release(); }
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;

  /// At least so many doubles. Throws std::bad_alloc.
  Buffer take(std::size_t size);
  /// Gives the idle blocks back to the system.
  void release();

 private:
  std::mutex mutex_;
  std::vector<std::pair<std::size_t, double*>> idle_;
};

inline std::size_t size_of(const Storage::Buffer& buffer) {
  return buffer ? buffer.get_deleter().size : 0;
}

}  // namespace rakes::frontal
