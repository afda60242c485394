#include "frontal/team.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

namespace rakes::frontal {

Team::Team(std::size_t size) : size_(std::max<std::size_t>(size, 1)), failures_(size_) {
  threads_.reserve(size_ - 1);
  try {
    for (std::size_t k = 1; k < size_; ++k) threads_.emplace_back([this, k] { serve(k); });
  } catch (const std::system_error&) {
    threads_.shrink_to_fit();  // run() does the tasks of the missing ones
  }
}

Team::~Team() {
  task_ = nullptr;
  ++round_;
  wake_all();
  for (std::thread& thread : threads_) thread.join();
}

// The next task mostly comes within microseconds, and sleeping would take longer than that.
template <class Condition>
void Team::wait_for(Condition&& condition) {
  constexpr int patience = 2000;
  for (int k = 0; k < patience; ++k) {
    if (condition()) return;
    std::this_thread::yield();
  }
  std::unique_lock lock(mutex_);
  change_.wait(lock, condition);
}

void Team::wake_all() {
  const std::lock_guard lock(mutex_);
  change_.notify_all();
}

void Team::attempt(std::size_t member) {
  try {
    (*task_)(member);
  } catch (...) {
    failures_[member] = std::current_exception();
  }
}

void Team::serve(std::size_t member) {
  for (std::size_t done = 0;; ++done) {
    wait_for([&] { return round_ > done; });
    if (task_ == nullptr) return;
    attempt(member);
    if (--busy_ == 0) wake_all();
  }
}

void Team::run(const std::function<void(std::size_t)>& task) {
  if (size_ == 1) return task(0);
  task_ = &task;
  busy_ = threads_.size();
  ++round_;
  wake_all();
  attempt(0);
  for (std::size_t k = threads_.size() + 1; k < size_; ++k) attempt(k);
  wait_for([&] { return busy_ == 0; });
  for (const std::exception_ptr& failure : failures_) {
    if (!failure) continue;
    const std::exception_ptr first = failure;
    std::fill(failures_.begin(), failures_.end(), nullptr);
    std::rethrow_exception(first);
  }
}

}  // namespace rakes::frontal
