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

int ranks_on_node(const Comm& comm) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm.raw(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const int ranks = Comm(node).size();
  MPI_Comm_free(&node);
  return ranks;
}

}  // namespace

double megabytes_per_rank(const Comm& comm) {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  apply_cgroup_limits(bytes);
  bytes /= ranks_on_node(comm);
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return comm.min(bytes) / 1e6;
}

}  // namespace rakes::space
