#!/usr/bin/env bash
# The whole of R CMD check on conda-forge's newest R and GCC, with CRAN's newest packages.
# These are installed once, into the folder CURRENT_R. Delete it to get newer ones.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=${CURRENT_R:-$PWD/build/current-r}
command -v micromamba >/dev/null || { echo "This needs micromamba on the PATH." >&2 && exit 1; }
cran=$(Rscript -e 'cat(getOption("repos")[["CRAN"]])')
# The system's packages were built for another R.
unset R_LIBS R_LIBS_SITE
export R_LIBS_USER=$prefix/lib/R/library

# After R come what fairdraw and its check need, and then what the suggested packages need.
[ -d "$prefix" ] || micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge \
  'r-base>=4.6' openssl pkg-config zlib bzip2 xz zstd pandoc qpdf cmake gsl libuv udunits2
in_prefix() { micromamba run --prefix "$prefix" "$@"; }

# Without optimisation, the other packages build several times sooner.
printf '%s = -O0\n' {C,CXX,CXX17,CXX20,F}FLAGS >"$prefix/Makevars"
R_MAKEVARS_USER=$prefix/Makevars in_prefix Rscript tools/install-suggests.R "$cran"

echo 'CXX17FLAGS += -Wall -pedantic' >"$prefix/Makevars"
export R_MAKEVARS_USER=$prefix/Makevars NOT_CRAN=true _R_CHECK_FORCE_SUGGESTS_=false
in_prefix tools/check.sh --no-manual
cat build/fairdraw.Rcheck/00install.out
