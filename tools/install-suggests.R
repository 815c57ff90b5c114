# Installs from CRAN whatever DESCRIPTION names and R lacks. The argument is CRAN's address.
# multtest is Bioconductor's, and haven is slow to build. Their tests are skipped.
left_out <- c("multtest", "haven")

description <- read.dcf("DESCRIPTION", c("Package", "Imports", "LinkingTo", "Suggests"))
named <- tools::package_dependencies("fairdraw", description, colnames(description)[-1L])[[1L]]
lacking <- function() setdiff(named, c(left_out, rownames(installed.packages())))

if (length(lacking()) > 0L) {
  install.packages(
    lacking(),
    repos = commandArgs(trailingOnly = TRUE), Ncpus = parallel::detectCores(),
    INSTALL_opts = "--no-byte-compile"
  )
}
if (length(lacking()) > 0L) stop("Could not install from CRAN: ", toString(lacking()))
