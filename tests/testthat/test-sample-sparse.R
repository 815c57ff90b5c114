# Small shares of a population are sampled without filling an array of all its slots.

# Bytes from which a sample of 1 to n draws these slots, counted from 0.
bytes_for_slots <- function(slots, n) {
  widths <- ceiling(log2(n - seq_along(slots) + 1))
  bits <- unlist(Map(function(slot, width) slot %/% 2^(seq_len(width) - 1) %% 2, slots, widths))
  packBits(as.integer(c(bits, numeric(-length(bits) %% 8))), "raw")
}

# The definition in ?fairdraw_streams, with an array of all the slots.
items_from_slots <- function(slots, n) {
  items <- seq_len(n)
  drawn <- integer(length(slots))
  for (i in seq_along(slots)) {
    drawn[[i]] <- items[[slots[[i]] + 1]]
    items[[slots[[i]] + 1]] <- items[[n - i + 1]]
  }
  drawn
}

test_that("slots that repeat, or are about to move, give the items of the definition", {
  size <- 700
  steps <- seq_len(size)
  for (n in c(3e4, 1e6, 1e9, 2^40 - 5)) {
    last <- n - steps
    patterns <- list(
      one_slot = rep(7, size),
      each_the_last = last,
      each_the_next_last = last - 1,
      # One item is handed down the whole sample, and only the final step shows it.
      chain = c(last[seq_len(size - 2)] - 1, 7, 7),
      chain_of_long_links = c(last[seq_len(size - 300)] - 257, rep(7, 300)),
      sharing_low_bits = 2^14 * (steps %% 2) + steps %% 5 + n %/% 2^16 %/% 2 * 2^16 * (steps %% 3),
      near_the_end = last - sample2_int(300, size, TRUE, rng = "near") + 1
    )
    for (slots in patterns) {
      bytes <- bytes_for_slots(slots, n)
      expected <- oracle_sample(oracle(bytes, "bytes"), n, size)
      expect_equal(sample2_int(n, size, rng = rng(bytes, "bytes")), expected, tolerance = 0)
    }
  }
})

# A generator that draws these slots, all below 2^width.
drawing_slots <- function(slots, width) {
  rng(packBits(matrix(intToBits(slots), 32L)[seq_len(width), ], "raw"), "bytes")
}

test_that("repeats are mended across the slices of a long sample, with bins and without", {
  size <- 2.8e5
  steps <- seq_len(size)
  # The width of a slot never falls, and no candidate below 2^(width - 1) is ever rejected.
  for (width in c(23, 27)) {
    n <- 2^(width - 1) + 3e5
    last <- n - steps
    mixed <- sample2_int(2^22, size, TRUE, rng = "slices") - 1
    moving <- seq(1, size, by = 3)
    mixed[moving] <- last[moving] - mixed[moving] %% (size - moving + 1)
    patterns <- list(mixed = mixed)
    if (width == 23) {
      patterns <- c(patterns, list(
        one_slot = rep(7, size),
        each_the_last = last,
        chain = c(last[seq_len(size - 2)] - 1, 7, 7),
        same_place_in_each_bin = 2^14 * (steps %% 200) + steps %% 3 - (steps %% 200 > 0) * 2
      ))
    }
    for (slots in patterns) {
      drawn <- sample2_int(n, size, rng = drawing_slots(slots, width))
      expect_true(identical(drawn, items_from_slots(slots, n)))
    }
  }
})

test_that("a sample is the start of the whole shuffle, on each side of a change of method", {
  for (n in c(140, 145, 1000, 5000, 2^16, outer(0:1, 2^(19:21), `+`), 2^24 - 1)) {
    shuffle <- sample2_int(n, rng = "methods")
    changes <- c((n - 128) %/% c(12, 16), min(n - 1, 2^13 - 1), (n - 1) %/% c(512, 128, 8, 2.5),
                 n %/% c(128, 8, 2.5))
    for (size in c(1:3, changes, changes + 1)) {
      expect_true(identical(sample2_int(n, size, rng = "methods"), shuffle[seq_len(size)]))
    }
  }
})

test_that("a large share of a population too large for bins is the start of a longer sample", {
  skip_unless_long() # it needs a gigabyte
  n <- 2^27 + 1
  dense <- sample2_int(n, n / 4, rng = "no bins")
  expect_true(identical(sample2_int(n, 2e7, rng = "no bins"), dense[seq_len(2e7)]))
})
