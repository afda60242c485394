#include "space/comm.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <rakes/error.hpp>
#include <stdexcept>
#include <string>

namespace rakes::space {

void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING + 1> text{};
  int length = 0;
  static_cast<void>(MPI_Error_string(code, text.data(), &length));
  throw std::runtime_error("an MPI call failed with code " + std::to_string(code) + ": " +
                           text.data());
}

Comm::Comm(MPI_Comm comm) : comm_(comm) {
  check_mpi(MPI_Comm_rank(comm_, &rank_));
  check_mpi(MPI_Comm_size(comm_, &size_));
}

void Comm::sum(double* values, std::size_t count) const {
  check_mpi(
      MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM, comm_));
}

double Comm::sum(double value) const {
  sum(&value, 1);
  return value;
}

std::int64_t Comm::sum(std::int64_t value) const {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_SUM, comm_));
  return value;
}

double Comm::max(double value) const {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm_));
  return value;
}

std::int64_t Comm::sum_before(std::int64_t value) const {
  std::int64_t through = 0;
  check_mpi(MPI_Scan(&value, &through, 1, MPI_INT64_T, MPI_SUM, comm_));
  return through - value;
}

std::vector<std::int64_t> Comm::all_gather(std::int64_t value) const {
  std::vector<std::int64_t> values(static_cast<std::size_t>(size_));
  check_mpi(MPI_Allgather(&value, 1, MPI_INT64_T, values.data(), 1, MPI_INT64_T, comm_));
  return values;
}

void Comm::broadcast_bytes(void* bytes, std::size_t count, int root) const {
  constexpr std::size_t longest_message = std::numeric_limits<int>::max();
  for (std::size_t done = 0; done < count; done += longest_message) {
    check_mpi(MPI_Bcast(static_cast<char*>(bytes) + done,
                        static_cast<int>(std::min(longest_message, count - done)), MPI_BYTE, root,
                        comm_));
  }
}

void Comm::together(const std::function<void()>& work) const {
  struct {
    std::size_t length = 0;
    bool is_input_error = false;
  } failure;
  std::string message;
  int first_failed = rank_;
  try {
    work();
    first_failed = size_;
  } catch (const InputError& error) {
    failure.is_input_error = true;
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "out of memory";
  } catch (const std::exception& error) {
    message = error.what();
  } catch (...) {
    message = "an exception of unknown type";
  }
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, comm_));
  if (first_failed == size_) return;

  failure.length = message.size();
  broadcast(&failure, 1, first_failed);
  message.resize(failure.length);
  broadcast(message.data(), failure.length, first_failed);
  if (failure.is_input_error) throw InputError(message);
  throw Error(message);
}

void Comm::together_in_groups(const std::function<void()>& work) const {
  std::exception_ptr failure;
  try {
    work();
  } catch (const Error&) {
    failure = std::current_exception();
  }
  together([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

OwnedComm::OwnedComm(const Comm& whole, int colour) {
  check_mpi(MPI_Comm_split(whole.raw(), colour, whole.rank(), &comm_));
}

OwnedComm OwnedComm::node_of(const Comm& whole) {
  MPI_Comm node = MPI_COMM_NULL;
  check_mpi(MPI_Comm_split_type(whole.raw(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  return OwnedComm(node);
}

OwnedComm::~OwnedComm() { static_cast<void>(MPI_Comm_free(&comm_)); }

}  // namespace rakes::space
