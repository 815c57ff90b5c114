#!/usr/bin/env bash
# Checks the Windows build with MinGW-w64. The core runs under wine. The glue is only compiled,
# against this system's headers for R and the libraries, since Debian has no R for Windows.
# Usage: windows.sh [answers|spills|fallback|glue|timing]...   (all by default)
set -euo pipefail
cd "$(dirname "$0")/../.."
. tools/platforms/common.sh
cxx=x86_64-w64-mingw32-g++-posix

core() { make -s -j"${JOBS:-$(nproc)}" -f tools/core/Makefile "$@"; }

check_answers() { core TARGET=windows known-answers; }

check_timing() { core TARGET=windows timing; }

# A misaligned spill crashes only on some stacks, so a run that passes does not show there is none.
check_spills() {
  core TARGET=windows build/core/windows/agreement.exe
  local code
  code=$(x86_64-w64-mingw32-objdump -d build/core/windows/src/kernels/levels/avx{2,512}.o)
  grep -q 'vaesenc.*%zmm' <<<"$code"
  if grep -E 'vmov(ap[sd]|dqa(32|64)?) .*(%[yz]mm.*\(|\(.*%[yz]mm)' <<<"$code"; then return 1; fi
  echo "No AVX register is moved to or from memory by an aligned instruction."
}

# With tools that refuse the flag, as binutils before 2.38 does, AVX must be left out.
check_fallback() {
  local old=$platforms/old-assembler
  mkdir -p "$old"
  cat >"$old/g++" <<SCRIPT
#!/bin/sh
case \$* in *-muse-unaligned-vector-move*) exit 1 ;; esac
exec $cxx "\$@"
SCRIPT
  chmod +x "$old/g++"
  core TARGET=windows OUT=build/core/windows-fallback CXX="$old/g++" agreement | tee "$old/log"
  grep -q 'Compared up to simd128' "$old/log"
}

check_glue() {
  local headers=$platforms/windows-headers
  mkdir -p "$headers"
  for header in zlib.h zconf.h bzlib.h lzma.h lzma zstd.h zstd_errors.h tbb oneapi; do
    [ ! -e "/usr/include/$header" ] || ln -sf "/usr/include/$header" "$headers"
  done
  # R for Windows has no alloca.h, and does not hide symbols.
  cp -rL "$(Rscript -e 'cat(R.home("include"))')"/. "$headers"
  sed -i -E '/define HAVE_(ALLOCA_H|VISIBILITY_ATTRIBUTE)/d' "$headers/Rconfig.h"
  core TARGET=windows glue GLUE_HEADERS="$headers $(Rscript -e \
    'cat(file.path(find.package(c("Rcpp", "RcppParallel")), "include"))')"
  echo "The glue compiles."
}

[ $# -gt 0 ] || set -- answers spills fallback glue timing
for step in "$@"; do
  echo "== windows: $step"
  "check_$step"
done
