#!/usr/bin/env bash
# R CMD check --as-cran on the tarball. Any error, warning or note fails, but for the notes that a
# new submission from an offline Debian machine must get, and a bounded one on the installed size.
# Arguments go to R CMD check.
set -euo pipefail
cd "$(dirname "$0")/.."
export MAKEFLAGS="-s -j$(nproc)"
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
# R's default font for code is in a package of 1.4 GB.
export R_RD4PDF=times,hyper

tarball=$(tools/tarball.sh)
# Debian's R compiles with -g, and CRAN forbids a package to strip itself. Stripping here keeps the
# debugging symbols out of the installed size.
export R_STRIP_SHARED_LIB="strip --strip-debug"
R CMD check --as-cran --install-args=--strip --output=build "$@" "$tarball"
Rscript tools/check-notes.R build/fairdraw.Rcheck
