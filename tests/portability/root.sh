#!/usr/bin/env bash
# Runs commands on a clone of the last commit, in a bare Debian root. Run it as root.
#
#   tests/portability/root.sh SUITE FOLDER [COMMAND...]       SUITE is bookworm or trixie
#
# By default the commands are the two of the README. debootstrap makes the root in FOLDER, unless one
# is there already; RAKES_MIRROR names another mirror than its own. RAKES_DATA_DIR is passed on.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../cmake/build.sh"

(($# >= 2)) || { sed -n '2,/^set /s/^# \?//p' "$0" >&2 && exit 2; }
suite=$1 folder=$(realpath --canonicalize-missing "$2")
shift 2
(($# > 0)) || set -- examples/quickstart.sh tests/run.sh

install_packages debootstrap git
# debootstrap removes its own folder as it finishes.
if [[ ! -x $folder/bin/bash || -d $folder/debootstrap ]]; then
  debootstrap --variant=minbase "$suite" "$folder" ${RAKES_MIRROR:+"$RAKES_MIRROR"}
fi
cp /etc/hosts /etc/resolv.conf "$folder/etc"

clone=$folder/home/rakes
[[ -d $clone ]] || git init --quiet "$clone"
git -C "$clone" fetch --quiet "$root" HEAD
git -C "$clone" checkout --quiet --detach FETCH_HEAD

variables=(HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8)
if [[ -n ${RAKES_DATA_DIR:-} ]]; then
  cp -RT "$RAKES_DATA_DIR" "$folder/home/data"
  variables+=(RAKES_DATA_DIR=/home/data)
fi

# The mounts end with their namespace, so the folder can then be removed like any other.
# shellcheck disable=SC2016  # for the inner shells to expand
unshare --mount bash -ec 'for name in dev proc sys; do mount --rbind "/$name" "$0/$name"; done
  exec chroot "$0" "$@"' "$folder" env -i -C /home/rakes "${variables[@]}" \
  bash -ec 'for command; do echo "== $command"; bash -ec "$command"; done' - "$@"
