#!/usr/bin/env bash
# Runs the Slurm script of docs/clusters.md with stand-ins for Slurm's commands. The first job is
# stopped at once and must requeue itself; the second must finish and not do so.
set -euo pipefail
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cat >srun <<'SCRIPT'
#!/bin/sh
[ -f requeued ] || set -- "$@" --time-limit 0.001
exec "$@"
SCRIPT
cat >scontrol <<'SCRIPT'
#!/bin/sh
echo "$@" >>requeued
SCRIPT
chmod +x srun scontrol
export PATH=$scratch:${RAKES%/*}:$PATH SLURM_JOB_ID=7

rakes generate cavity --out flow --quiet
mv flow_A.mtx A.mtx
mv flow_B.mtx B.mtx
for _ in first second; do
  python3 -B "$checkout/tests/docs/run_page.py" "$checkout/docs/clusters.md" --in-place \
    --marked tests/docs/slurm_test.sh
  [[ $(<requeued) == 'requeue 7' ]]
done
jq -e '.verdict == "stable" and .coverage.certified' result.json
