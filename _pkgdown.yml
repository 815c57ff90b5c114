destination: build/site

template:
  bootstrap: 5

reference:
  - title: Start here
    contents:
      - fairdraw-package
  - title: Generators
    contents:
      - has_concept("generators")
  - title: Sampling
    contents:
      - has_concept("sampling")
  - title: Permutation tests
  - subtitle: Groups and associations
    desc: Test for a difference or an association, and then find which pairs of groups differ.
    contents:
      - perm_test
      - perm_pairs
      - perm_classical
      - perm_statistics
      - confint.fairdraw_test
      - print.fairdraw_test
  - subtitle: Many outcomes, signals and images
    desc: Adjust for the number of outcomes, or find clusters of neighbouring outcomes.
    contents:
      - perm_multi
      - perm_neighbours
      - print.fairdraw_multi
  - subtitle: Models and distances
    contents:
      - perm_lm
      - perm_model_defaults
      - perm_distances
      - perm_mantel
      - perm_model_results
  - subtitle: Other designs, validity and limits
    contents:
      - perm_custom
      - perm_matrix
      - perm_validity
      - perm_details
  - title: The bootstrap
    desc: Confidence intervals for almost any statistic, and how often they cover the truth.
    contents:
      - boot_interval
      - has_concept("bootstrap")
  - title: Teaching
  - subtitle: Biased integers
    contents:
      - has_concept("integer bias")
  - subtitle: Counting samples and states
    contents:
      - has_concept("counting")
  - subtitle: Classic generators
    contents:
      - has_concept("classic generators")
  - subtitle: Tests of randomness
    contents:
      - has_concept("tests of randomness")
  - title: Formats and interfaces
    contents:
      - fairdraw_columns
      - fairdraw_streams
      - frame_streams
      - perm_streams
      - perm_model_streams
      - fairdraw_cpp

articles:
  - title: Using fairdraw
    navbar: Using fairdraw
    contents:
      [fairdraw, audit, permutation-tests, many-outcomes, models-and-distances, bootstrap,
       reproducible, measurements]
  - title: Lessons
    navbar: Lessons
    contents:
      [mersenne-twister, parity-bias, pigeonholes, randu, testing-generators, sampling-algorithms]
