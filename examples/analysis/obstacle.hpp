// What the examples of this folder share: the flow past an obstacle, and a frame for main().
#pragma once

#include <fmt/format.h>

#include <exception>
#include <functional>
#include <iostream>
#include <rakes/rakes.hpp>
#include <string>
#include <vector>

#include "flow/flow.hpp"
#include "space/assembly.hpp"

namespace example {

using Arguments = std::vector<std::string>;

inline rakes::space::Comm world() { return rakes::space::Comm(MPI_COMM_WORLD); }

/// The pencil as a function of 1 / viscosity. It stands for the application's own assembly.
inline std::function<rakes::Pencil(double)> obstacle(int level) {
  return [level](double reynolds) {
    return rakes::flow::generate(world(), rakes::flow::Problem::obstacle, level, 1 / reynolds);
  };
}

inline void print(const std::string& line) {
  if (world().rank() == 0) std::cout << line << std::endl;
}

inline std::string text(std::complex<double> z) {
  return fmt::format("{:+.6e} {:+.6e}i", z.real(), z.imag());
}

/// Starts MPI and Kokkos, checks the number of arguments, and returns the exit code.
inline int run(int argc, char** argv, const Arguments& names, int (*work)(const Arguments&)) {
  const rakes::space::Runtime runtime(argc, argv);
  try {
    const Arguments arguments(argv + 1, argv + argc);
    if (arguments.size() == names.size()) return work(arguments);
    std::string usage = fmt::format("usage: {}", argv[0]);
    for (const std::string& name : names) usage += " " + name;
    print(usage);
    return 2;
  } catch (const std::exception& error) {
    if (world().rank() == 0) std::cerr << error.what() << '\n';
    return 1;
  }
}

}  // namespace example
