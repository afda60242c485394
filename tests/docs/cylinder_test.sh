#!/usr/bin/env bash
# Runs the tutorial's steps for the cylinder. The test is skipped without FreeFEM.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

if ! command -v FreeFem++ >/dev/null; then
  echo "Skipped: the cylinder needs what Debian has as freefem++." >&2
  exit 77
fi
python3 -B tests/docs/run_page.py docs/tutorial.md --marked tests/docs/cylinder_test.sh \
  --build "$(dirname "$RAKES")/.." "$@"
