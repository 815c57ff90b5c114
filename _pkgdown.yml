destination: build/site

template:
  bootstrap: 5

reference:
  - title: Generators
    contents:
      - has_concept("generators")
  - title: Sampling
    contents:
      - has_concept("sampling")
  - title: Permutation tests
    contents:
      - has_concept("permutation tests")
  - title: The bootstrap
    contents:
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
      - fairdraw-package
      - fairdraw_columns
      - fairdraw_streams
      - frame_streams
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
