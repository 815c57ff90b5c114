# Runs the glue with a garbage collection at every allocation, which exposes unprotected objects.
library(fairdraw)
invisible(compiler::enableJIT(0L))

text_file <- tempfile()
writeBin(iconv("a\r\nb\nc", "UTF-8", "UTF-16LE", toRaw = TRUE)[[1L]], text_file)
x <- c(5, 7, 8, 12)
y <- c(1, 2, 4, 6)
outcomes <- cbind(a = c(x, y), b = c(y, x + 1))
groups <- rep(1:2, each = 4)

exercises <- alist(
  rng_state(rng_skip(3, "1")), rng_bytes(3, 1), rng_state(rng_streams(1, 1)[[1L]]), rng_kernels(),
  with_rng(1, c(runif(1), sample2(3), set.seed(2), runif2(1))),
  with_rng(1, runif(2), engine = "randu"),
  runif2(2, 0, 1:2, 1), rnorm2(2, 1L, rng = 1), rexp2(2, rng = 1),
  Map(rnorm2, 1:3, 1L, list(I(2L)), list(rng(1))), with_rng(1, lapply(1:3, sample2_int)),
  c(set.seed(1), lapply(1:3, rexp2)), tryCatch(runif2(1, 2:1, NA_real_), error = conditionMessage),
  sample2(2^40, 2, rng = 1), sample2(3, 2, TRUE, 1:3, 1), sample2(3, 2, FALSE, 1:3, 1),
  sample_pps(1:4, 2, 1), sample_srs(9, 2, "vitter", rng = 1), sample_audit(9, 2, 1),
  assign_groups(1:2, rng = 1), reservoir_items(reservoir_add(reservoir(2, 1), 1:5)),
  sample_lines(text_file, 2, rng = 1), rng_write(nullfile(), 9, 1),
  tryCatch(sample2(3, quote(a)), error = conditionMessage),
  tryCatch(runif2(1, rng = rng(raw(1), "bytes")), error = conditionMessage),
  perm_test(x, y, conf.int = TRUE, keep = TRUE, rng = 1)[c("p.value", "conf.int", "null")],
  perm_test(x, y, reps = 19, sequential = TRUE, rng = 1)$p.value,
  perm_test(x, y, statistic = "rank", exact = TRUE, reps = 9, rng = 1)$p.value,
  perm_test(x, y, statistic = function(x, y) x[[1L]] - y[[1L]], reps = 3, rng = 1)$p.value,
  perm_multi(outcomes ~ groups, adjust = "minP", combine = "fisher", reps = 9, rng = 1)$table,
  perm_test(x, y, statistic = "t", conf.int = TRUE, rng = 1)$conf.int,
  perm_test(as.table(cbind(x, y)), statistic = "fisher", rng = 1)$p.value,
  sample_rows(data.frame(s = c("a", "b"), k = 1:4 + 0), 1, NULL, ~ s + I(k > 0), ~k, ~k, rng = 1),
  sample_csv(textConnection(c("id,g", "01,a", "02,b")), c(a = 1, b = 1), ~g, rng = 1),
  perm_lm(mpg ~ wt + hp, mtcars, reps = 20, conf.int = TRUE, rng = 1)$table,
  perm_distances(dist(x) ~ y, reps = 20, rng = 1)$table,
  perm_mantel(dist(mtcars[1]), dist(mtcars[3]), reps = 20, rng = 1)$p.value,
  perm_matrix(5, 3, rng = 1),
  assign_groups(1:2, groups, 1, blocks = 3, fix_totals = TRUE),
  sample2(4, 2, prob = as.difftime(x, units = "mins"), rng = 1),
  test_linear_complexity(1, 100)$p.value, test_matrix_rank(1, 2, 30)$p.value,
  test_birthday_spacings(1, 1000)$p.value,
  rng_words(2, rng(1, "mt19937")), parity_bias(n = 10, rng = 1)$even, lcg_period(rng(11, "randu")),
  test_cells(rng(1, "randu"), 100, 2)$observed, test_means(rng = 1)$p.value,
  test_spearman(rng = 1)$p.value, test_integral(rng = 1)$p.value
)

# Only compiled code is tortured. The R code around it would be slow, and cannot be at fault.
tortured <- function(export) {
  force(export)
  function(...) {
    list(...)
    was_on <- gctorture(TRUE)
    on.exit(gctorture(was_on))
    export(...)
  }
}

expected <- lapply(exercises, eval, globalenv())
for (name in ls(asNamespace("fairdraw"), pattern = "^cpp_")) {
  utils::assignInNamespace(name, tortured(getFromNamespace(name, "fairdraw")), "fairdraw")
}
# These call their exports directly.
for (name in c("sample2", "sample2_int", "runif2", "rnorm2", "rexp2")) {
  assign(name, tortured(get(name)))
}
agrees <- mapply(identical, lapply(exercises, eval, globalenv()), expected)
for (call in exercises[!agrees]) cat("Differs under torture:", deparse(call), "\n")
cat(sprintf("%d passed, %d failed\n", sum(agrees), sum(!agrees)))
quit(status = as.integer(!all(agrees)))
