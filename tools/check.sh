#!/usr/bin/env bash
# R CMD check --as-cran on the tarball. Any error, warning or note fails, but for the notes that a
# new submission from an offline Debian machine must get. So does any compiler's warning.
# Arguments go to R CMD check.
set -euo pipefail
cd "$(dirname "$0")/.."
export MAKEFLAGS=-j$(nproc)
# The check reads the compile lines for flags that are not portable. R's own are not our choice.
_R_CHECK_COMPILATION_FLAGS_KNOWN_="$(R CMD config CPPFLAGS) $(R CMD config CXX17FLAGS)"
export _R_CHECK_COMPILATION_FLAGS_KNOWN_
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
# R's default font for code is in a package of 1.4 GB.
export R_RD4PDF=times,hyper

tarball=$(tools/tarball.sh)
# Debian's R compiles with -g, and CRAN forbids a package to strip itself. Stripping here keeps the
# debugging and local symbols out of the installed size. R's own way to strip would also remove the
# global symbols, which the check reads.
export R_STRIP_SHARED_LIB="strip --strip-debug --discard-all"
R CMD check --as-cran --install-args=--strip --output=build "$@" "$tarball"
# R reports only some of the compiler's warnings.
if grep -E '[Ww]arning:' build/fairdraw.Rcheck/00install.out; then exit 1; fi
Rscript tools/check-notes.R build/fairdraw.Rcheck
