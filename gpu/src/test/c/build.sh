#!/usr/bin/env bash
# Builds the CUDA stand-in into the given folder. Without gcc it builds nothing, and the tests report themselves skipped.
set -euo pipefail
out=$1
cd "$(dirname "$0")"
command -v gcc >/dev/null || exit 0
mkdir -p "$out"
flags=(-O3 -std=gnu11 -Wall -Wextra -Werror -shared -fPIC -pthread)
gcc "${flags[@]}" -Wl,-soname,libcuda.so.1 -o "$out/libcuda.so.1" driver.c objects.c
gcc "${flags[@]}" -Wl,-soname,libcublas.so.12 -Wl,--version-script=cublas.map -o "$out/libcublas.so.12" cublas.c "$out/libcuda.so.1"
