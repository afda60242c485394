# Each harness NAME.cpp defines LLVMFuzzerTestOneInput, and inputs/NAME holds its seeds and what
# fuzzing has found. Within the project, a test replays those. As a project of its own, which
# run.sh builds, this folder gives libFuzzer programs that need neither MPI nor Trilinos.
cmake_minimum_required(VERSION 3.21)
cmake_path(SET source_folder NORMALIZE "${CMAKE_CURRENT_SOURCE_DIR}/../../src")

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(rakes_fuzz LANGUAGES CXX)
  set(is_fuzzing ON)
  set(CMAKE_CXX_STANDARD 17)
  add_compile_options(-O1 -g -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined
                      -fno-sanitize-recover=all)
  add_link_options(-fsanitize=fuzzer,address,undefined)
  function(rakes_internal_target target)
    target_include_directories(${target} PRIVATE "${source_folder}" "${source_folder}/../include")
  endfunction()
  include("${source_folder}/io/parsers.cmake")
else()
  add_library(rakes_fuzz_replay STATIC replay.cpp)
  rakes_internal_target(rakes_fuzz_replay)
endif()

# rakes_add_fuzzer(name [SOURCES file...] [LIBRARIES target...]), with the files relative to src/.
function(rakes_add_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  list(TRANSFORM arg_SOURCES PREPEND "${source_folder}/")
  add_executable(fuzz_${name} ${name}.cpp ${arg_SOURCES})
  rakes_internal_target(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${arg_LIBRARIES})
  if(NOT is_fuzzing)
    target_link_libraries(fuzz_${name} PRIVATE rakes_fuzz_replay)
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} "${CMAKE_CURRENT_SOURCE_DIR}/inputs/${name}")
  endif()
endfunction()

add_library(rakes_fuzz_readers STATIC reader_check.cpp)
rakes_internal_target(rakes_fuzz_readers)
target_link_libraries(rakes_fuzz_readers PUBLIC rakes_io_parsers)

foreach(name IN ITEMS matrix_market harwell_boeing petsc_binary petsc_text triplets freefem matlab
                      numpy)
  rakes_add_fuzzer(${name} LIBRARIES rakes_fuzz_readers)
endforeach()
find_package(ZLIB REQUIRED)
rakes_add_fuzzer(workbook LIBRARIES rakes_fuzz_readers ZLIB::ZLIB)

# The checkpoint loader needs the whole library, so its libFuzzer program belongs to the project's
# own build with Clang and sanitizers. It compiles the loader again, to follow its coverage.
if(is_fuzzing)
  return()
elseif(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang" OR NOT RAKES_SANITIZE)
  add_library(fuzz_checkpoint OBJECT checkpoint.cpp) # so that it is compiled and linted
  rakes_internal_target(fuzz_checkpoint)
  target_link_libraries(fuzz_checkpoint PRIVATE rakes::rakes)
  return()
endif()
set(loader checkpoint/checkpoint_file.cpp checkpoint/checkpoint_format.cpp checkpoint/fingerprint.cpp
           checkpoint/format1.cpp checkpoint/format2.cpp checkpoint/snapshot.cpp
           control/controller.cpp control/question.cpp)
list(TRANSFORM loader PREPEND "${source_folder}/")
find_package(Eigen3 REQUIRED NO_MODULE)
add_executable(fuzz_checkpoint EXCLUDE_FROM_ALL checkpoint.cpp ${loader})
rakes_internal_target(fuzz_checkpoint)
target_compile_options(fuzz_checkpoint PRIVATE -fsanitize=fuzzer-no-link)
target_link_options(fuzz_checkpoint PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz_checkpoint PRIVATE rakes::rakes Eigen3::Eigen)
