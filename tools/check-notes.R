# Fails if the log of R CMD check has anything that we could have avoided.
findings <- tools::check_packages_in_dir_details(
  logs = file.path(commandArgs(trailingOnly = TRUE), "00check.log")
)
findings <- findings[findings$Status %in% c("ERROR", "WARNING", "NOTE"), ]
unavoidable <- findings$Status == "NOTE" & findings$Check == "CRAN incoming feasibility" &
  grepl("^Maintainer: [^\n]*(\n+New submission)?$", findings$Output)
if (!all(unavoidable)) {
  print(findings[!unavoidable, ])
  quit(status = 1L)
}
