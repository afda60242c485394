#!/usr/bin/env bash
# Runs pytest on the package in the build tree: alone, or the collective tests on two ranks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
export OPENBLAS_NUM_THREADS=1

# require MODULE: skips the test without it.
require() {
  "$RAKES_PYTHON" -c "import importlib.util as u; exit(not u.find_spec('$1'))" && return
  echo "$RAKES_PYTHON has no $1." >&2
  exit 77
}

require pytest
pytest=(-m pytest -q -p no:cacheprovider -W error::UserWarning --tb=short)
if [[ $RAKES_PYTHON_TESTS == ranks ]]; then
  require mpi4py
  # The first of the launcher's words is a script in the checkout, whose path may hold blanks.
  read -ra launcher <<<"${RAKES_MPIRUN##*.sh }"
  launcher=("${RAKES_MPIRUN%.sh *}.sh" "${launcher[@]}")
  # Under mpi4py's runner, a rank that fails ends the others.
  exec "${launcher[@]}" 2 "$RAKES_PYTHON" -m mpi4py "${pytest[@]}" --exitfirst collective.py
fi
exec "$RAKES_PYTHON" "${pytest[@]}" "$@"
