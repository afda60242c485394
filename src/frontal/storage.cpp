#include "frontal/storage.hpp"

#include <algorithm>
#include <new>

namespace rakes::frontal {
namespace {

constexpr std::size_t cache_line = 64;
/// An idle block serves a request of down to this share of its size.
constexpr double least_use = 0.45;
/// Smaller blocks, in doubles, are the allocator's business.
constexpr std::size_t least_kept = 1 << 15;

double* allocate(std::size_t size) {
  const std::size_t lines = size * sizeof(double) / cache_line + 1;
  return static_cast<double*>(std::aligned_alloc(cache_line, lines * cache_line));
}

}  // namespace

void Storage::Return::operator()(double* data) const {
  const std::lock_guard lock(storage->mutex_);
  // take() has reserved the room, so this cannot throw.
  if (size >= least_kept && storage->idle_.size() < storage->idle_.capacity()) {
    storage->idle_.emplace_back(size, data);
  } else {
    std::free(data);
  }
}

Storage::Buffer Storage::take(std::size_t size) {
  {
    constexpr std::size_t most_idle = 256;
    const std::lock_guard lock(mutex_);
    idle_.reserve(most_idle);
    std::sort(idle_.begin(), idle_.end());
    const auto fit = std::find_if(idle_.begin(), idle_.end(),
                                  [&](const auto& block) { return block.first >= size; });
    if (fit != idle_.end() &&
        static_cast<double>(size) >= least_use * static_cast<double>(fit->first)) {
      Buffer buffer(fit->second, {this, fit->first});
      idle_.erase(fit);
      return buffer;
    }
  }
  double* data = allocate(size);
  if (data == nullptr) {
    release();
    data = allocate(size);
  }
  if (data == nullptr) throw std::bad_alloc();
  return {data, {this, size}};
}

void Storage::release() {
  const std::lock_guard lock(mutex_);
  for (const auto& [size, data] : idle_) std::free(data);
  idle_.clear();
}

}  // namespace rakes::frontal
