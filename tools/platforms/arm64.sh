#!/usr/bin/env bash
# Runs the tests on Debian's R for arm64, under qemu. It takes about ten times as long as they do
# here, and says nothing about speed on ARM.
# Usage: arm64.sh [build|test] [FILTER]   (both steps by default; `build` needs `make install`)
set -euo pipefail
cd "$(dirname "$0")/../.."
. tools/platforms/common.sh
folder=$platforms/arm64
root=$folder/root
r_home=$root/usr/lib/R
libraries=$root/usr/lib/aarch64-linux-gnu

# Puts a script in a program's place, so that R can start others with no help from the kernel.
emulate() {
  # R would take a second file in bin/exec for a second architecture.
  local program=$folder/programs/${1##*/}
  mkdir -p "$folder/programs"
  mv "$1" "$program"
  cat >"$1" <<SCRIPT
#!/bin/sh
export RHOME="$r_home"
exec qemu-aarch64 -cpu neoverse-n1 -L "$root" \\
  -E "LD_LIBRARY_PATH=$r_home/lib:$libraries:$libraries/blas:$libraries/lapack" "$program" "\$@"
SCRIPT
  chmod +x "$1"
}

write_makevars() {
  local cross=aarch64-linux-gnu
  # The system's own headers would hide the cross compiler's, so they come last.
  cat >"$folder/Makevars" <<MAKEVARS
CC = $cross-gcc
CXX = $cross-g++ -std=gnu++17
CXX17 = $cross-g++
CXX17FLAGS = -O2 -Wall -Wno-psabi
CPPFLAGS = -idirafter $root/usr/include -idirafter $root/usr/include/$cross
LDFLAGS = -L$r_home/lib -L$folder/links
LIBR = -lR
MAKEVARS
  # Only these, since the C library's own linker scripts name absolute paths.
  mkdir -p "$folder/links"
  ln -sf "$libraries"/lib{crypto,z,bz2,lzma,zstd,tbb,tbbmalloc}.so "$folder/links"
}

set_up() {
  # The R packages that DESCRIPTION names, as far as this system has them from Debian.
  local packages
  packages=$(Rscript -e 'fields <- read.dcf("DESCRIPTION", c("Imports", "Suggests"))
    names <- setdiff(unlist(strsplit(fields, "( *[(].*?[)])?(,\\s*|$)")), "rmarkdown")
    cat(file.path("/usr/lib/R/site-library", names))')
  # shellcheck disable=SC2086 # lists of words
  packages=$({ dpkg-query --search $packages 2>/dev/null || true; } | cut -d: -f1)
  # shellcheck disable=SC2086
  unpack with-depends arm64 "$root" r-base-core r-recommended $packages \
    lib{ssl,bz2,lzma,zstd,tbb}-dev zlib1g-dev
  cp "$r_home/etc/Renviron.ucf" "$root/etc/R/Renviron"
  # R must find its own files, and none of this machine's packages.
  sed -i -E "s#^(R_[A-Z]+_DIR=)/usr#\1$root/usr#" "$r_home/bin/R"
  sed -i -E "/^R_LIBS/s#/usr/#$root&#g" "$root"/etc/R/Renviron{,.site}
  emulate "$r_home/bin/exec/R"
  emulate "$r_home/bin/Rscript"
  touch "$folder/ready"
}

# R code is the same on every CPU, so only the library is built again, and by this machine's R.
build() {
  [ -f "$folder/ready" ] || set_up
  write_makevars
  rm -rf "$folder/library/fairdraw"
  install_copy "$folder" --libs-only --no-test-load
  cp -rn build/library/fairdraw "$folder/library"
}

run_tests() {
  # Tests that compile set their own R_MAKEVARS_USER.
  export R_LIBS=$folder/library R_MAKEVARS_SITE=$folder/Makevars NOT_CRAN=true
  export DEB_HOST_MULTIARCH=aarch64-linux-gnu # where Debian's RcppParallel looks for TBB
  "$r_home/bin/Rscript" -e 'stopifnot(R.version$arch == "aarch64")' \
    -e 'cat(R.version$platform, unlist(fairdraw::rng_kernels()[1:2]), "\n")'
  "$r_home/bin/Rscript" tools/test.R "$1"
}

[ "${1:-}" = test ] || build
[ "${1:-}" = build ] || run_tests "${2:-}"
