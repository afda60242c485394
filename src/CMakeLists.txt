if(NOT RAKES_DENSE_ONLY)
  include(RakesTrilinos)
  set(trilinos_packages Amesos2 Belos Ifpack2 Tpetra)
  rakes_find_trilinos(rakes::trilinos ${trilinos_packages})
  if(NOT TARGET rakes::trilinos)
    list(JOIN trilinos_packages ", " names)
    message(FATAL_ERROR "MPI and Trilinos with ${names} were not found. Add their prefixes to "
                        "CMAKE_PREFIX_PATH or, on Debian and Ubuntu, install trilinos-all-dev.")
  endif()
endif()
include(RakesBlas)

add_subdirectory(dense)
if(RAKES_DENSE_ONLY)
  return()
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
# Eigen refuses a request for another major version than its own, and 3.4 reads no ranges.
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "rakes needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
if(RAKES_WITH_MUMPS)
  find_package(MUMPS 5.3) # the first release with distributed right-hand sides
endif()

find_package(hwy CONFIG REQUIRED)
find_package(Orderings REQUIRED)
find_package(Threads REQUIRED)
add_subdirectory(frontal)

add_library(
  rakes
  $<TARGET_OBJECTS:rakes_frontal>
  amplification/analyses.cpp
  amplification/fast_modes.cpp
  amplification/growth.cpp
  amplification/model.cpp
  amplification/norm.cpp
  amplification/propagator.cpp
  amplification/singular.cpp
  amplification/small.cpp
  amplification/survey.cpp
  amplification/system.cpp
  amplification/transfer.cpp
  amplification/vectors.cpp
  analysis/bracket.cpp
  analysis/diagnosis.cpp
  analysis/left_iteration.cpp
  analysis/left_vectors.cpp
  analysis/setup.cpp
  api/amesos2.cpp
  api/branches.cpp
  api/crossings.cpp
  api/eigs.cpp
  api/iteration.cpp
  api/onset.cpp
  api/option_table.cpp
  api/parse.cpp
  api/polynomial.cpp
  api/solver_parameters.cpp
  api/sensitivity.cpp
  api/suggestion.cpp
  api/sweep.cpp
  api/warm_start.cpp
  certificate/block_process.cpp
  certificate/bound.cpp
  certificate/certifier.cpp
  certificate/exclusion_map.cpp
  checkpoint/checkpoint_file.cpp
  checkpoint/checkpoint_format.cpp
  checkpoint/checkpoint_lock.cpp
  checkpoint/fingerprint.cpp
  checkpoint/format1.cpp
  checkpoint/format2.cpp
  checkpoint/shared_file.cpp
  checkpoint/snapshot.cpp
  claim/audit.cpp
  claim/clusters.cpp
  claim/listing.cpp
  claim/statement.cpp
  control/controller.cpp
  control/controller_search.cpp
  control/controller_sweep.cpp
  control/fates.cpp
  control/loop.cpp
  control/machine.cpp
  control/mission.cpp
  control/picture.cpp
  control/question.cpp
  control/request.cpp
  control/review.cpp
  control/selection.cpp
  control/steering.cpp
  control/supervisor.cpp
  control/warm_start.cpp
  krylov/decomposition.cpp
  krylov/locked_set.cpp
  krylov/restart.cpp
  krylov/ritz.cpp
  krylov/rotated_pair.cpp
  krylov/search.cpp
  poles/rule.cpp
  polynomial/answer.cpp
  polynomial/coefficients.cpp
  polynomial/companion.cpp
  polynomial/definite.cpp
  polynomial/pairs.cpp
  polynomial/rows.cpp
  problem/bands.cpp
  problem/block_form.cpp
  problem/boundary_rows.cpp
  problem/gathered.cpp
  problem/reduction.cpp
  problem/similarity.cpp
  region/zone.cpp
  search/answer.cpp
  search/constrained.cpp
  search/dense_block.cpp
  search/dense_search.cpp
  search/far_look.cpp
  search/findings.cpp
  search/inverse_iteration.cpp
  search/job.cpp
  search/krylov_search.cpp
  search/part.cpp
  search/part_search.cpp
  search/sharpen.cpp
  search/split.cpp
  search/watch.cpp
  shifted/backends.cpp
  shifted/belos_backend.cpp
  shifted/belos_settings.cpp
  shifted/checked_factors.cpp
  shifted/condensing_solver.cpp
  shifted/diagonal_solver.cpp
  shifted/direct_backend.cpp
  shifted/direct_solver.cpp
  shifted/dispatcher.cpp
  shifted/factor_cache.cpp
  shifted/frontal_solver.cpp
  shifted/frontal_system.cpp
  shifted/gmres.cpp
  shifted/ifpack2_inverse.cpp
  shifted/linear_system.cpp
  shifted/measured_solver.cpp
  shifted/polynomial.cpp
  shifted/safeguard.cpp
  shifted/shifted_matrix.cpp
  shifted/stock_solver.cpp
  shifted/timers.cpp
  shifted/user_backend.cpp
  shifted/user_inverse.cpp
  space/assembly.cpp
  space/basis.cpp
  space/block.cpp
  space/comm.cpp
  space/equilibrate.cpp
  space/gather.cpp
  space/groups.cpp
  space/estimated_scaling.cpp
  space/operators.cpp
  space/probing.cpp
  space/import.cpp
  space/kernels.cpp
  space/memory.cpp
  space/merged_pencil.cpp
  space/scaled_pencil.cpp
  space/products.cpp
  space/relocate.cpp
  space/runtime.cpp
  space/weighted_mass.cpp)
rakes_public_library(rakes rakes)

if(RAKES_WITH_MUMPS AND MUMPS_FOUND)
  get_target_property(others rakes::trilinos INTERFACE_LINK_LIBRARIES)
  list(FILTER others INCLUDE REGEX "/libdmumps[^/]*$")
  list(REMOVE_DUPLICATES others)
  list(REMOVE_ITEM others "${MUMPS_REAL_LIBRARY}")
  if(others)
    message(WARNING "Trilinos links ${others}, but the MUMPS found is ${MUMPS_REAL_LIBRARY}. A "
                    "process can hold only one: set MUMPS_ROOT to the prefix of the first.")
  endif()
  target_sources(rakes PRIVATE shifted/mumps_instance.cpp shifted/mumps_solver.cpp)
  target_link_libraries(rakes PRIVATE MUMPS::MUMPS)
  set(mumps_in_use "${MUMPS_VERSION}")
else()
  message(WARNING "Building without MUMPS: no factorisation can span ranks.")
  target_sources(rakes PRIVATE shifted/no_mumps.cpp)
  set(mumps_in_use "not built: rank 0 factorises alone")
endif()

# The installed package finds these packages again, and for a static library the private libraries
# that cmake/rakes-config.cmake.in lists. Those that are only headers stay in the build.
set_target_properties(rakes PROPERTIES RAKES_TRILINOS_PACKAGES "${trilinos_packages}"
                                       RAKES_TRILINOS_VERSION "${RAKES_TRILINOS_VERSION}")
target_link_libraries(
  rakes PUBLIC rakes::trilinos $<BUILD_INTERFACE:fmt::fmt>
  PRIVATE rakes::dense ${rakes_blas} fmt::fmt hwy::hwy Orderings::Orderings Threads::Threads ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:Eigen3::Eigen>
          $<BUILD_INTERFACE:FastFloat::fast_float>)

# Belos' solver manager is control code, and its vector work goes to the BLAS.
set_source_files_properties(shifted/gmres.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-O1>")

# What cmake/RakesPrecompiled.cmake needs of these, whose targets are known only in this folder.
add_library(rakes_precompiled_libraries INTERFACE)
target_link_libraries(rakes_precompiled_libraries INTERFACE rakes::trilinos fmt::fmt Eigen3::Eigen)

if(RAKES_BUILD_C)
  add_subdirectory(c)
endif()
add_subdirectory(adapters)
if(RAKES_BUILD_PROGRAM OR RAKES_BUILD_TESTS OR RAKES_BUILD_BENCHMARKS)
  add_subdirectory(io)
  add_subdirectory(flow)
  add_subdirectory(cli)
elseif(RAKES_BUILD_PYTHON)
  add_subdirectory(io)
endif()
# An interpreter without the sanitisers' runtime could not load the module.
if(RAKES_BUILD_PYTHON OR (RAKES_BUILD_TESTS AND NOT RAKES_SANITIZE))
  add_subdirectory(python)
endif()
