// Threads that wait for work. Tasks are dealt out in a fixed way, so timing changes no result.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace rakes::frontal {

class Team {
 public:
  /// The caller is one of the members. Where the system refuses a thread, fewer do the same tasks.
  explicit Team(std::size_t size);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  std::size_t size() const { return size_; }

  /// Calls task(0), ..., task(size() - 1) side by side, and returns when all have ended. If any
  /// throws, so does this.
  void run(const std::function<void(std::size_t)>& task);
  /// Calls task(first, last) on even parts of [0, count), if so many flops are worth sharing.
  template <class Task>
  void share(std::size_t count, double flops, Task&& task) {
    constexpr double least_flops = 1e6;
    if (size_ == 1 || flops < least_flops) return task(std::size_t{0}, count);
    run([&](std::size_t k) { task(count * k / size_, count * (k + 1) / size_); });
  }

 private:
  void serve(std::size_t member);
  void attempt(std::size_t member);
  template <class Condition>
  void wait_for(Condition&& condition);
  void wake_all();

  std::size_t size_;
  std::vector<std::thread> threads_;
  std::vector<std::exception_ptr> failures_;
  const std::function<void(std::size_t)>* task_ = nullptr;  ///< null tells the threads to end
  std::atomic<std::size_t> round_{0};
  std::atomic<std::size_t> busy_{0};
  std::mutex mutex_;
  std::condition_variable change_;
};

}  // namespace rakes::frontal
