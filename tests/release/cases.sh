# shellcheck shell=bash
# What the release was asked. record.sh keeps its answers in fixtures/, under these names.
# shellcheck disable=SC2034  # the tables are used by the scripts that source this one

# Each of these has a checkpoint of the finished run, NAME.finished.ckpt, and one from within a
# pass, NAME.midway.ckpt.
declare -A questions=(
  [real]='eigs stable.mtx'
  [complex]='eigs complex.mtx --nev 3'
  [complex_basis]='eigs stable.mtx --target -2+2i --nev 2 --arithmetic complex'
  [singular_b]='eigs saddle_A.mtx saddle_B.mtx --nev 4'
  [given_poles]='eigs stable.mtx --nev 4 --poles 0.5+2i,0.5 --max-basis 14'
  [region]='eigs stable.mtx --region -1.4,1,-3,3 --max-basis 24'
  [stable]='stability saddle_A.mtx saddle_B.mtx'
  [unstable]='stability unstable.mtx'
  [groups]='eigs stable.mtx --nev 4 --max-basis 14 --pole-groups 2'
)

# The release certified a wrong answer to each of these, and saved it in NAME.finished.ckpt.
declare -A false_claims=(
  [jordan]='stability jordan.mtx'
  [penalty_rows]='eigs heat_A.mtx heat_B.mtx --target -1.94749537597898 --nev 1'
  [stiff]='eigs stiff.mtx'
)

# Together with --json, --checkpoint and --resume these use every flag of the release.
declare -A commands=(
  [leftmost]='eigs stable.mtx --which leftmost --nev 2 --tol 1e-9 --seed 7 --quiet'
  [largest]='eigs stable.mtx --which largest --nev 2 --solver klu2 --cache-mb 50 --progress'
  [uncertified]='eigs stable.mtx --target=2j --nev 2 --no-certify --max-basis 20 --restart-length 6'
  [belos]='eigs stable.mtx --target (0,2) --nev 1 --no-certify --solver belos'
  [left]='eigs complex.mtx --nev 2 --left --vectors x.mtx --left-vectors y.mtx --plot plot.svg'
  [radius]='stability stable.mtx --radius 30 --pole-groups 1 --checkpoint-interval 100'
  [out_of_restarts]='eigs stable.mtx --poles inf --max-basis 12 --max-restarts 1'
  [out_of_time]='stability stable.mtx --time-limit 1e-9'
  [qz]='qz saddle_A.mtx saddle_B.mtx --no-balance --max-iterations 80 --quiet'
  [qz_single_shift]='qz stable.mtx --shifts 1 --pole-strategy random --seed 3 --arithmetic complex
                     --no-early-deflation'
  [info]='info saddle_B.mtx'
)

# These write no JSON.
declare -A plain_commands=(
  [generate]='generate cavity --refine 0 --viscosity 1/50 --out cavity --quiet'
  [help]='--help'
  [short_help]='eigs -h'
  [version]='--version'
  [bad_flag]='eigs stable.mtx --nve 3'
  [bad_value]='eigs stable.mtx --nev 0'
  [missing_file]='stability missing.mtx'
  [unequal_orders]='eigs stable.mtx saddle_B.mtx'
  [full_disk]='eigs stable.mtx --json /dev/full'
)

resume=(--checkpoint run.ckpt --resume)

# set_words TEXT: splits it into the array `words`, and sets the ranks that these need.
set_words() {
  read -ra words <<<"${1//$'\n'/ }"
  ranks=1
  if [[ $1 == *'--pole-groups 2'* ]]; then ranks=2; fi
}
