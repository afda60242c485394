#include "space/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

namespace rakes::space {
namespace {

/// Lowers `bytes` to the limit of this process's control group or any above it, in version 1 or 2.
void apply_cgroup_limits(double& bytes) {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_version_2 = line.rfind("0::", 0) == 0;
    if (!is_version_2 && line.find(":memory:") == std::string::npos) continue;
    std::filesystem::path group = line.substr(line.rfind(':') + 1);
    for (bool more = true; more; group = group.parent_path()) {
      more = group.has_relative_path();
      std::ifstream file(is_version_2
                             ? "/sys/fs/cgroup" + group.string() + "/memory.max"
                             : "/sys/fs/cgroup/memory" + group.string() + "/memory.limit_in_bytes");
      double limit = 0;
      if (file >> limit) bytes = std::min(bytes, limit);
    }
  }
}

double share_of_node(const Comm& comm) {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  apply_cgroup_limits(bytes);
  return bytes / OwnedComm::node_of(comm).comm().size() / 1e6;
}

}  // namespace

std::optional<ProcessLimit> process_limit() {
  rlimit space{RLIM_INFINITY, RLIM_INFINITY};
  rlimit data = space;
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  const rlim_t bytes = std::min(space.rlim_cur, data.rlim_cur);
  if (bytes == RLIM_INFINITY) return std::nullopt;
  return ProcessLimit{static_cast<double>(bytes) / 1e6, data.rlim_cur < space.rlim_cur};
}

double most_megabytes_per_rank(const Comm& comm) {
  const double share = share_of_node(comm);
  const auto limit = process_limit();
  return comm.min(limit ? std::min(share, limit->megabytes) : share);
}

double megabytes_per_rank(const Comm& comm) {
  // The BLAS' buffer and MPI's threads count against either limit, and code against the address
  // space. Other builds take less, so something is always left.
  constexpr double fixed_data = 170;
  constexpr double fixed_space = 300;
  constexpr double least_part = 0.1;
  double megabytes = share_of_node(comm);
  if (const auto limit = process_limit()) {
    const double left = limit->megabytes - (limit->is_on_data ? fixed_data : fixed_space);
    megabytes = std::min(megabytes, std::max(left, least_part * limit->megabytes));
  }
  return comm.min(megabytes);
}

}  // namespace rakes::space
