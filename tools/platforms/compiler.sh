#!/usr/bin/env bash
# Builds the whole package with another compiler, and runs the tests.
# Usage: compiler.sh gcc-9|clang-libc++ [FILTER]
set -euo pipefail
cd "$(dirname "$0")/../.."
. tools/platforms/common.sh
folder=$platforms/$1
mkdir -p "$folder/library"

use_compiler() {
  printf '%s\n' "CXX = $1 -std=gnu++17" "CXX17 = $1" "CXXFLAGS = -O0" "CXX17FLAGS = -O2 -Wall" \
    >"$folder/Makevars"
}

case $1 in
  gcc-9)
    # Debian 11's compiler and C++ headers, on this system's libraries.
    root=$folder/compiler
    [ -d "$root" ] ||
      RELEASE=bullseye unpack alone amd64 "$root" {g++,gcc,cpp}-9 lib{gcc,stdc++}-9-dev
    ln -sf "$(g++ -print-file-name=libstdc++.so)" "$root/usr/lib/gcc/x86_64-linux-gnu/9"
    PATH=$PATH:$root/usr/bin
    use_compiler g++-9
    ;;
  clang-libc++)
    use_compiler "clang++ -stdlib=libc++"
    # Rcpp hands C++ strings to us, and to units when it fails, so all need one standard library.
    [ -d "$folder/library/units" ] ||
      R_LIBS=$folder/library R_MAKEVARS_USER=$folder/Makevars \
        Rscript -e 'options(warn = 2); install.packages(c("Rcpp", "units"))'
    ;;
  *) echo "Unknown compiler: $1" >&2 && exit 1 ;;
esac

install_copy "$folder"
R_LIBS=$folder/library R_MAKEVARS_USER=$folder/Makevars NOT_CRAN=true Rscript tools/test.R "${2:-}"
