#!/usr/bin/env bash
# The checks of the package that need no second build of the library; run.sh has the others.
#
#   package_test.sh BUILD "COMPONENT..." [arguments for each project's CMake]
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
build=$1 components=$2
shift 2
arguments=("$@")
prefix="$scratch/moved prefix"

# probe CMAKE-CODE ARGUMENT...: configures a project with that body, and fails if CMake does.
probe() {
  mkdir -p "$scratch/probe"
  echo 'int main() {}' >"$scratch/probe/main.cpp"
  printf '%s\n' 'cmake_minimum_required(VERSION 3.21)' 'project(probe CXX)' \
    'add_executable(app main.cpp)' "$1" >"$scratch/probe/CMakeLists.txt"
  cmake -S "$scratch/probe" -B "$scratch/probe/build" -U 'CMAKE_DISABLE_*' \
    -DCMAKE_PREFIX_PATH="$prefix" "${arguments[@]}" "${@:2}"
}

# expect_refusal WORDS CMAKE-CODE ARGUMENT...
expect_refusal() {
  if probe "${@:2}" >"$scratch/log" 2>&1; then fail "CMake accepted: $2"; fi
  [[ $(tr -s ' \n' ' ' <"$scratch/log") == *"$1"* ]] || fail "no '$1' in: $(<"$scratch/log")"
}

echo "a project runs from a prefix that was moved"
install_and_move "$build" "$prefix"
configure_project installed -DCMAKE_PREFIX_PATH="$prefix" "$@"
run_solver_project installed

echo "so does the program"
analyse_cavity "$prefix/bin/rakes"

echo "the command finds the program through a link, and says so if it is parted from it"
ln -s "$prefix/bin/rakes" "$scratch/linked"
expect_output Trilinos env PATH="$scratch:$PATH" linked --version
cp "$prefix/bin/rakes" "$scratch/copy"
if "$scratch/copy" --version 2>"$scratch/log"; then fail "the command leans on the build tree"; fi
grep -q 'program proper is missing' "$scratch/log" || fail "the cause is not named"

echo "the dense component needs neither MPI nor Trilinos"
run_dense_project "$prefix" "$@"

echo "another version, an unknown component and a missing dependency are refused"
expect_refusal 'requested version "99"' 'find_package(rakes 99 REQUIRED)'
expect_refusal "no component 'sparse'" 'find_package(rakes REQUIRED COMPONENTS sparse)'
expect_refusal 'rakes::rakes needs MPI and Trilinos' 'find_package(rakes REQUIRED)' \
  -DCMAKE_DISABLE_FIND_PACKAGE_Trilinos=ON

echo "the caller's search for Trilinos may come before or after ours"
link="target_link_libraries(app PRIVATE rakes::${components// / rakes::})"
# shellcheck disable=SC2016  # the variable is CMake's
theirs='find_package(Trilinos REQUIRED COMPONENTS Teuchos)
  if(NOT Trilinos_LIBRARIES OR Trilinos_LIBRARIES MATCHES "mesos2")
    message(FATAL_ERROR "The caller got other libraries: ${Trilinos_LIBRARIES}")
  endif()'
ours="find_package(rakes REQUIRED COMPONENTS $components)"
for body in "$theirs"$'\n'"$ours" "$ours"$'\n'"$theirs"$'\nfind_package(rakes REQUIRED)'; do
  quietly probe "$body"$'\n'"$link"
  quietly cmake --build "$scratch/probe/build"
done

echo "as a subdirectory, rakes adds no program and needs none of its dependencies"
quietly probe "add_subdirectory(\"$checkout\" rakes)
  $link
  if(TARGET rakes_cli OR CMAKE_BUILD_TYPE)
    message(FATAL_ERROR \"rakes changed its parent\")
  endif()" -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON
