#!/usr/bin/env bash
# The compiler launcher of RakesPrecompiled.cmake: compile.sh CMAKE [LAUNCHER] COMPILER ARGUMENT...
#
# It turns -DRAKES_PRECOMPILED=HEADER into -include HEADER. The compile commands that CMake exports
# leave launchers out, so Clang's tools never meet a header that GCC precompiled.
set -eu
cmake=$1
shift

command=()
precompiled=
for word in "$@"; do
  if [[ $word == *.gch ]]; then precompiled=$word; fi
  case $word in
    -DRAKES_PRECOMPILED=*) command+=(-Winvalid-pch -include "${word#*=}") ;;
    *) command+=("$word") ;;
  esac
done

# GCC then collects its garbage only above 800 MB, which saves a tenth of its time. That has no
# bearing on what it writes.
heap=--param=ggc-min-heapsize=800000
command+=("$heap")
export CCACHE_IGNOREOPTIONS="$heap ${CCACHE_IGNOREOPTIONS:-}"

# Without this sloppiness ccache refuses precompiled headers. No source uses the time macros, and
# the depend mode hashes whole files, so that no change of a macro is missed.
export CCACHE_SLOPPINESS=pch_defines,time_macros${CCACHE_SLOPPINESS:+,$CCACHE_SLOPPINESS}
export CCACHE_DEPEND=1 CCACHE_PCH_EXTSUM=1
[[ $precompiled ]] || exec "${command[@]}"

# ccache reads this sum in place of a header of over 100 MB, for each source.
rm -f "$precompiled.sum"
"${command[@]}"
sum=$("$cmake" -E sha1sum "$precompiled")
echo "${sum%% *}" >"$precompiled.sum"
