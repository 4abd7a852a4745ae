#!/usr/bin/env bash
# Builds the CUDA stand-in into the given folder, and again with cuBLAS 13 into its subfolder 13.
# Without gcc it builds nothing, and the tests report themselves skipped.
set -euo pipefail
out=$1
cd "$(dirname "$0")"
command -v gcc >/dev/null || exit 0
mkdir -p "$out/13"
flags=(-O3 -std=gnu11 -Wall -Wextra -Werror -shared -fPIC -pthread)
gcc "${flags[@]}" -Wl,-soname,libcuda.so.1 -o "$out/libcuda.so.1" driver.c objects.c streams.c
cp nvidia-smi "$out"
cp "$out/libcuda.so.1" "$out/13"

# As in NVIDIA's library, each symbol has the library's name as its version.
build_cublas() {
  local name=libcublas.so.$1
  echo "$name { global: cublas*; local: *; };" >"$out/cublas.map"
  gcc "${flags[@]}" "-DMAJOR_VERSION=$1" "-Wl,-soname,$name" "-Wl,--version-script=$out/cublas.map" -o "$2/$name" cublas.c "$out/libcuda.so.1"
}
build_cublas 12 "$out"
build_cublas 13 "$out/13"
