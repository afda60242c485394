# shellcheck shell=bash
# The packages of Debian and Ubuntu that each job needs, and their installer. Source this file.
# shellcheck disable=SC2034  # the lists are used by the scripts that source it

program_packages=(
  g++ cmake make ninja-build ccache
  trilinos-all-dev libmumps-dev libopenblas-dev libopenmpi-dev openmpi-bin
  libeigen3-dev libhwy-dev libfmt-dev libcli11-dev nlohmann-json3-dev libfast-float-dev zlib1g-dev
  libmetis-dev libsuitesparse-dev libmatio-dev libzip-dev
  libscotch-dev libptscotch-dev # Trilinos links these, but its packages do not depend on them
)
python_packages=(
  python3-dev python3-numpy python3-scipy pybind11-dev python3-pip python3-setuptools python3-wheel
  python3-venv
)
test_packages=(
  libgtest-dev libgmock-dev jq libxml2-utils gfortran git pkgconf doxygen
  "${python_packages[@]}" python3-pytest python3-mpi4py
)
benchmark_packages=(jq time)
peer_packages=(libslepc-real-dev libslepc-complex-dev libarpack2-dev)
package_packages=(git dpkg-dev file)
fuzz_packages=(clang libclang-rt-dev cmake ninja-build libfmt-dev libfast-float-dev zlib1g-dev
  libmatio-dev libzip-dev)
recipe_packages=(freefem++ libfreefem++ octave python3-dolfinx-real libpetsc-real-dev)
fixture_packages=(python3-scipy python3-h5py python3-pandas python3-openpyxl octave r-base-core freefem++)
lint_packages=(clang-format clang-tidy clang-tools jq shellcheck flake8 mypy)

# Prints the like of "debian 12".
system_name() {
  local file=${RAKES_OS_RELEASE:-/etc/os-release}
  [[ -r $file ]] || { uname -s && return; }
  # shellcheck source=/dev/null
  (source "$file" && echo "${ID:-linux}${VERSION_ID:+ $VERSION_ID}")
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# Prints those of the given packages that are not installed, one a line.
missing_packages() {
  local package
  for package in "$@"; do
    is_installed "$package" || echo "$package"
  done
}

# Elsewhere the libraries may come from modules or other packages, so CMake gets the last word.
report_missing() {
  {
    echo "Packages are installed only on Debian 12, Debian 13 and Ubuntu 24.04, and this is" \
      "$(system_name). These, by Debian's names, are not known to be here:"
    printf '  %s\n' "$@"
    echo "Install their equivalents, and name the places of libraries in CMAKE_PREFIX_PATH."
  } >&2
  local tool
  for tool in cmake ninja; do
    if ! command -v "$tool" >/dev/null; then
      echo "Cannot go on without $tool." >&2
      return 1
    fi
  done
}

install_packages() {
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ! [[ $(system_name) =~ ^(debian\ 1[23]|ubuntu\ 24\.04)$ ]]; then
    report_missing "${missing[@]}"
    return
  fi

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run:" >&2
      echo "  apt-get update && apt-get install ${missing[*]}" >&2
      return 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}"
  # A broken source of other software must not stop us; if ours is broken, the next line says so.
  "${apt[@]}" update || echo "Not every package list could be updated; going on." >&2
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"
}
