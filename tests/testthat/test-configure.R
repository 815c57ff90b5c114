# The check of the compiler's arithmetic. It needs the sources, so a check of the tarball skips it.
configure_with <- function(makevars) {
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not_installed("callr")
  root <- testthat::test_path("..", "..")
  testthat::skip_if_not(file.exists(file.path(root, "tools", "configure", "arithmetic.sh")))
  withr::local_envvar(
    R_MAKEVARS_USER = withr::local_tempfile(lines = makevars), scratch = withr::local_tempdir(),
    pkg_cxxflags = ""
  )
  withr::local_dir(root)
  said <- suppressWarnings(system2("sh", "tools/configure/arithmetic.sh", TRUE, TRUE))
  list(passed = is.null(attr(said, "status")), said = paste(said, collapse = "\n"))
}

test_that("flags that would change draws stop the installation, with the reason", {
  for (flags in c("-O2 -ffast-math", "-O2 -ffinite-math-only", "-O2 -freciprocal-math")) {
    result <- configure_with(paste("CXX17FLAGS =", flags))
    expect_false(result$passed)
    expect_match(result$said, "cannot be built.*fast-math")
  }
  can_fuse <- R.version$arch == "aarch64" || "avx2" %in% rng_kernels()$available
  skip_if_not(can_fuse)
  result <- configure_with("CXX17FLAGS = -O2 -ffp-contract=fast")
  expect_false(result$passed)
  expect_match(result$said, "fused multiply-adds")
})

test_that("flags that only tune the code are accepted", {
  skip_if_not(R.version$arch == "x86_64")
  expect_identical(configure_with("CXX17FLAGS = -O3 -march=native"), list(passed = TRUE, said = ""))
})
