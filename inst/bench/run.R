# Usage: Rscript run.R [regular expression for the rows] [PNG file for the map]
# The map counts as one row, named "map".
library(fairdraw)
options(fairdraw.progress = FALSE)

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "harness.R"))
source(file.path(folder, "map.R"))
for (file in list.files(folder, "^cases-.*[.]R$", full.names = TRUE)) source(file)

describe_machine(c("dqrng", "randompack", "wrswoR", "coin", "multtest", "dplyr", "data.table",
                   "permuco", "nptest", "vegan", "ecodist", "energy", "boot", "sandwich"))
arguments <- commandArgs(trailingOnly = TRUE)
pattern <- c(arguments, "")[[1L]]
for (name in grep(pattern, names(cases), value = TRUE)) run_case(cases[[name]])
if (grepl(pattern, "map")) {
  cells <- run_map()
  if (length(arguments) > 1L) draw_map(cells, arguments[[2L]])
}
