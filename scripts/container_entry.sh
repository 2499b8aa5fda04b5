#!/bin/sh
# Starts a command in the container, with the kernels that were built in for this kind of CPU.

has() {
    for flag; do
        grep -qw "$flag" /proc/cpuinfo || return 1
    done
}

if [ -z "${NUMBA_CPU_NAME:-}" ]; then
    NUMBA_CPU_NAME=generic
    if has avx avx2 bmi1 bmi2 f16c fma abm movbe xsave; then
        NUMBA_CPU_NAME=x86-64-v3
        has avx512f avx512bw avx512cd avx512dq avx512vl && NUMBA_CPU_NAME=x86-64-v4
    fi
    # Without this, Numba would add this very CPU's features, and find no kernels for them.
    export NUMBA_CPU_NAME NUMBA_CPU_FEATURES=
fi
# Numba reads only from a cache that it could also write to, so it gets a copy.
built_in="/opt/usm/kernels/$NUMBA_CPU_NAME"
[ -d "$built_in" ] && cp -RT "$built_in" "$NUMBA_CACHE_DIR"
exec "$@"
