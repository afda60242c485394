#include "gauntlet/watchdog.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace rakes::gauntlet {
namespace {

int checked(int result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), call);
  return result;
}

/// An exception that leaves a job ends the child as a crash.
[[noreturn]] void work_from(std::size_t first, const Jobs& jobs, int pipe) noexcept {
  jobs.surround([&] {
    for (std::size_t job = first; job < jobs.count; ++job) {
      std::string line = jobs.work(job);
      std::replace(line.begin(), line.end(), '\n', ' ');
      if (::dprintf(pipe, "%s\n", line.c_str()) < 0) return;
    }
  });
  ::_exit(0);
}

class Child {
 public:
  Child(std::size_t first, const Jobs& jobs)
      : milliseconds_(static_cast<int>(std::min(1000 * jobs.seconds, 2e9))) {
    std::array<int, 2> ends{};
    checked(::pipe(ends.data()), "pipe");
    // A daemon that MPI starts must not hold the pipe open.
    ::fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    std::fflush(nullptr);
    id_ = checked(::fork(), "fork");
    ::close(ends[id_ == 0 ? 0 : 1]);
    if (id_ == 0) work_from(first, jobs, ends[1]);
    pipe_ = ends[0];
  }
  ~Child() {
    end();
    ::close(pipe_);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  Ending next(std::string& line) {
    while (pending_.find('\n') == std::string::npos) {
      pollfd wait{pipe_, POLLIN, 0};
      const int ready = ::poll(&wait, 1, milliseconds_);
      if (ready < 0 && errno == EINTR) continue;
      if (checked(ready, "poll") == 0) {
        line = fmt::format("no answer in {} s", milliseconds_ / 1000.0);
        return Ending::killed;
      }
      std::array<char, 4096> buffer{};
      const ssize_t count = ::read(pipe_, buffer.data(), buffer.size());
      if (count <= 0) {
        const int status = end();
        line = WIFSIGNALED(status) ? fmt::format("signal {}", WTERMSIG(status))
                                   : fmt::format("exit code {}", WEXITSTATUS(status));
        return Ending::crashed;
      }
      pending_.append(buffer.data(), static_cast<std::size_t>(count));
    }
    line = pending_.substr(0, pending_.find('\n'));
    pending_.erase(0, line.size() + 1);
    return Ending::finished;
  }

 private:
  /// Returns the status. That of a child which is already exiting does not change.
  int end() {
    int status = 0;
    if (id_ > 0) {
      ::kill(id_, SIGKILL);
      ::waitpid(id_, &status, 0);
    }
    id_ = 0;
    return status;
  }

  int milliseconds_;
  pid_t id_ = 0;
  int pipe_ = -1;
  std::string pending_;
};

}  // namespace

void supervise(const Jobs& jobs) {
  for (std::size_t job = 0; job < jobs.count;) {
    Child child(job, jobs);
    std::string line;
    Ending ending = Ending::finished;
    while (job < jobs.count && ending == Ending::finished) {
      ending = child.next(line);
      jobs.report(job++, ending, line);
    }
    if (ending == Ending::finished) child.next(line);  // lets it shut down
  }
}

}  // namespace rakes::gauntlet
