#!/usr/bin/env bash
# Installs whatever a group of make targets is missing, from Debian's or Ubuntu's packages.
# Usage: tools/setup.sh GROUP...
set -euo pipefail

packages_of() {
  case $1 in
    build) echo r-base-dev pkg-config libssl-dev r-cran-{rcpp,rcppparallel,openssl} \
      zlib1g-dev libbz2-dev liblzma-dev libzstd-dev ;;
    test) echo r-cran-{testthat,withr,callr,knitr,tibble,broom,dplyr,data.table,bit64,haven,units} \
      r-cran-{coin,exactranktests,clubsandwich,survival,survey,boot,dqrng} r-bioc-multtest \
      r-cran-{vegan,sandwich,energy,mass,nlme} \
      r-cran-{future,future.apply,furrr,progressr} zstd xz-utils zip ;;
    docs) echo r-cran-{roxygen2,knitr,rmarkdown,survey,boot,callr,future.apply,furrr,vegan} \
      pandoc ;;
    lint) echo r-cran-lintr clang-format clang-tidy ;;
    check) echo qpdf devscripts r-cran-remotes ;;
    manual) echo texlive-{latex,fonts}-recommended tidy ;;
    site) echo r-cran-pkgdown r-bioc-multtest ;;
    core) echo clang qemu-user g++-{aarch64,s390x}-linux-gnu \
      bochs bochs-term bochsbios vgabios isolinux syslinux-common xorriso cpio ;;
    compilers) echo clang libc++-dev libc++abi-dev dpkg-dev libudunits2-dev ;;
    windows) echo g++-mingw-w64-x86-64-posix wine wine64 dpkg-dev libtbb-dev ;;
    arm64) echo qemu-user g++-aarch64-linux-gnu dpkg-dev ;;
    fuzz) echo clang libclang-rt-dev ;;
    newest-cran) echo cmake ;;
    pipelines) echo cmake ;;
    cache) echo ccache ;;
    battery) echo dieharder ;;
    bench) echo r-cran-{coin,bh,sitmo,dplyr,data.table,vegan,ecodist,energy,sandwich} \
      r-bioc-multtest ;;
    *) echo "Unknown group: $1" >&2 && return 1 ;;
  esac
}

if ! command -v dpkg-query >/dev/null; then
  echo "Not Debian or Ubuntu: install what DESCRIPTION lists yourself. Going on." >&2
  exit 0
fi

missing=()
for group in "$@"; do
  packages=$(packages_of "$group")
  for package in $packages; do
    # shellcheck disable=SC2016 # the braces are dpkg's
    status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
    [ "$status" = installed ] || missing+=("$package")
  done
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
echo "Installing: ${missing[*]}"
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
  "${missing[@]}"
