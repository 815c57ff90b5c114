#!/usr/bin/env bash
# The linters, and the compiler with warnings as errors. Generated files are exempt.
# Usage: tools/lint.sh [format|layers|r|strict|tidy]...   (all by default)
set -euo pipefail
cd "$(dirname "$0")/.."

# With SINCE set to a commit, only the files that differ from it are linted. `strict` takes all.
files() {
  {
    git ls-files --others --exclude-standard "$@"
    if [ -n "${SINCE:-}" ]; then git diff --name-only --diff-filter=d "$SINCE" -- "$@"; else git ls-files "$@"; fi
  } | { grep -v RcppExports || true; }
}
in_parallel() { xargs -P "$(nproc)" -I FILE "$@"; }

read -ra flags <<<"-std=c++17 -Isrc -Iinst/include -DRCPP_NO_MODULES -DRCPP_NO_SUGAR $(Rscript -e '
  headers <- c(R.home("include"), file.path(find.package(c("Rcpp", "RcppParallel")), "include"))
  cat(paste("-isystem", headers))')"

lint_format() { files '*.cpp' '*.h' | xargs -r clang-format --dry-run --Werror; }

# Prints the includes in a folder that match a pattern.
includes() { git grep --untracked -nE "^#include $2" -- "$1" || true; }

lint_layers() {
  local breaches
  breaches=$(
    includes src/kernels '"(stream|algorithms|files|lab)/'
    includes src/stream '"(algorithms|files|lab)/'
    includes src/algorithms '"(files|lab)/'
    for layer in kernels stream algorithms files lab; do includes "src/$layer" '(<R|"glue/)'; done
  )
  [ -z "$breaches" ] || { echo "$breaches" && false; }
}

# R lets a later file replace a function without a word.
defined_twice() { git grep --untracked -ohE '^[A-Za-z_.][A-Za-z0-9_.]* <-' -- R | sort | uniq -d; }

lint_r() {
  [ -z "$(defined_twice)" ] || { echo "Defined twice: $(defined_twice)" && false; }
  files '*.R' '*.Rmd' | xargs -r -P "$(nproc)" -n 30 Rscript tools/lint.R
}

# Some warnings come only from the optimiser. It sees the units that an installation compiles, and
# clang-tidy sees each file alone.
lint_strict() (
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  . tools/configure/units.sh
  sed -i /RcppExports/d "$scratch/units/glue.cpp"
  { ls "$scratch"/units/* && for file in $apart; do echo "src/$file"; done; } |
    in_parallel g++ "${flags[@]}" -O2 -S -o /dev/null -Werror -Wall -Wextra -Wpedantic \
      -Wconversion -Wshadow -Wold-style-cast -Wnon-virtual-dtor FILE
)

lint_tidy() {
  files '*.cpp' | in_parallel clang-tidy --quiet FILE -- "${flags[@]}" 2>&1 |
    { grep -v ' warnings\? generated\.$' || true; }
}

[ $# -gt 0 ] || set -- format layers r strict tidy
for step in "$@"; do
  echo "== lint: $step"
  "lint_$step"
done
