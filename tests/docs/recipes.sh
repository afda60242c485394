#!/usr/bin/env bash
# Installs FreeFEM, Octave, DOLFINx and PETSc, and runs the manual's samples that need them. Those
# tests are skipped where a tool is missing, since together the tools are far larger than rakes' needs.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../cmake/build.sh"

install_packages "${recipe_packages[@]}"
"$root/tests/run.sh" "$@" -R '^(docs_export_.*|docs_cylinder|installed_c)$'
