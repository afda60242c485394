#!/usr/bin/env bash
# Runs the README's commands that build and install, in a fresh clone of the last commit. They run
# the tests in their turn, so this is not one of those.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet "$(dirname "${BASH_SOURCE[0]}")/../.." "$scratch/rakes"
cd "$scratch/rakes"

examples/quickstart.sh
tests/run.sh
# shellcheck source=/dev/null
python3 -m venv --system-site-packages env && . env/bin/activate
pip install --no-build-isolation ./src/python

run_sample() {
  awk '/^```/ { is_python = $0 == "```python"; next } is_python' README.md | (cd / && python3 -) |
    grep -x stable
  pip uninstall --yes rakes
}
run_sample

# The other ways of docs/python.md.
pip wheel --no-build-isolation --no-deps ./src/python
pip install ./rakes-*.whl
run_sample
pip install --no-build-isolation "git+file://$PWD#subdirectory=src/python"
run_sample
