#!/usr/bin/env bash
# The checks of the manual must fail on each kind of faulty page, and say why.
# shellcheck disable=SC2016  # the backticks are Markdown's
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# refuses CAUSE LINE...: the command in `check` fails on a page of these lines.
refuses() {
  printf '%s\n' "${@:2}" >page.md
  if python3 -B "$here/${check[0]}" page.md "${check[@]:1}" >out || ! grep -qF -- "$1" out; then
    echo "${check[0]} should have said: $1" >&2
    cat page.md out >&2
    exit 1
  fi
}

check=(check_pages.py)
refuses 'of no kind' '```cpp' 'int i;' '```'
refuses 'must be fenced' 'Run' '' '    rakes --help'
refuses 'does not end' '```sh' 'true'
refuses 'output of no block' '```text' 'Stable' '```'
refuses 'no block follows' '<!-- not code -->' '' '```sh' 'true' '```'
refuses 'there is no' '<!-- run by tests/none.sh -->' '```sh' 'true' '```'
refuses 'does not run' '<!-- run by tests/run.sh -->' '```sh' 'rakes --help' '```'
refuses 'not in examples' '<!-- from examples/eigs.cpp -->' '```cpp' 'options.count = -8;' '```'
refuses 'no test builds' '<!-- from README.md -->' '```md' '# rakes' '```'
refuses 'broken link' '[a](none.md)'
refuses 'broken link' '# One' '[a](#two)'

check=(run_page.py --in-place)
refuses FAILED '```sh' 'false' 'true' '```'
refuses FAILED '```sh' 'false | true' '```'
refuses FAILED '```python' 'assert 1 > 2' '```'
refuses 'page.md:7' '```sh' 'word=Unstable' '```' '```sh' 'echo $word' '```' '```text' Stable '```'
refuses 'page.md:7' '```python' 'x = 1' '```' '```python' 'print(x)' '```' '```text' 2 '```'
