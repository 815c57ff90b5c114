# Fails if the log of R CMD check has anything that we could have avoided.
findings <- tools::check_packages_in_dir_details(
  logs = file.path(commandArgs(trailingOnly = TRUE), "00check.log")
)
findings <- findings[findings$Status %in% c("ERROR", "WARNING", "NOTE"), ]
unavoidable <- findings$Status == "NOTE" & findings$Check == "CRAN incoming feasibility" &
  grepl("^Maintainer: [^\n]*(\n+New submission)?$", findings$Output)
# R notes an installed size above 5 MB. Ours is above it, and may not pass 6.5 MB.
known_size <- findings$Status == "NOTE" & findings$Check == "installed package size" &
  grepl("installed size is +(5\\.[0-9]|6\\.[0-5])Mb", findings$Output)
allowed <- unavoidable | known_size
if (!all(allowed)) {
  print(findings[!allowed, ])
  quit(status = 1L)
}
