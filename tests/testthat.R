library(testthat)
library(fairdraw)

# CRAN has time for only these files. With NOT_CRAN=true, all of them run.
on_cran <- c(
  # The known answers, and every fixture.
  "stored", "reservoir", "hook-saved", "lab-engines", "boot-results",
  "perm-release", "perm-stored", "perm-result", "perm-model-results",
  # The draws, against their definitions in the help.
  "seed", "frame-streams", "perm-streams", "boot-streams",
  # Some of each other area.
  "brief-draws", "hook-normals", "lab-counting",
  "sample-audit", "sample-weights", "sample-lines", "sample-csv-types",
  "perm-linear", "perm-proportions", "perm-lm-methods", "perm-mantel", "perm-workers"
)
stopifnot(file.exists(sprintf("testthat/test-%s.R", on_cran)))

runs_all <- identical(Sys.getenv("NOT_CRAN"), "true")
test_check("fairdraw", filter = if (!runs_all) paste0("^", on_cran, "$", collapse = "|"))
