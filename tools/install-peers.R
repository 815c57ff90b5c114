# Installs from CRAN the packages that Debian lacks, or has in too old a version.
# Usage: Rscript tools/install-peers.R LIBRARY GROUP
groups <- list(
  bench = c(dqrng = "0.4.0", randompack = "0.1.0", wrswoR = "1.1.0", permuco = "1.1.3",
            nptest = "1.2"),
  pipelines = c(mirai = "2.7.0", crew = "1.3.0", targets = "1.12.0")
)

arguments <- commandArgs(trailingOnly = TRUE)
library_path <- arguments[[1L]]
oldest <- groups[[match.arg(arguments[[2L]], names(groups))]]
dir.create(library_path, recursive = TRUE, showWarnings = FALSE)
.libPaths(c(library_path, .libPaths()))

is_missing <- function(peer) {
  !nzchar(system.file(package = peer)) || packageVersion(peer) < oldest[[peer]]
}
wanted <- Filter(is_missing, names(oldest))
if (length(wanted) > 0L) install.packages(wanted, lib = library_path)

failed <- Filter(is_missing, wanted)
if (length(failed) > 0L) stop("Could not install from CRAN: ", toString(failed))
