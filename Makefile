# Everything is installed into build/, never into your own R library.
LIBRARY := $(CURDIR)/build/library
PEERS := $(CURDIR)/build/peers
PIPELINES := $(CURDIR)/build/pipelines
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: demo test test-long check-tests install docs site format lint check bench clean \
  test-pipelines test-install test-newest-cran test-current-r test-core test-compilers test-windows test-arm64 \
  test-sanitizers test-gctorture fuzz battery

demo: install
	Rscript tools/demo.R

test: install
	tools/setup.sh test
	$(MAKE) check-tests

test-long:
	FAIRDRAW_LONG_TESTS=true $(MAKE) test

# Tests what is already installed. FILTER is a regular expression for the test files.
check-tests:
	NOT_CRAN=true Rscript tools/test.R '$(FILTER)'

install:
	tools/setup.sh build
	mkdir -p "$(LIBRARY)"
	MAKEFLAGS="-s -j$(JOBS)" R CMD INSTALL --library="$(LIBRARY)" .

docs:
	tools/setup.sh build docs
	Rscript -e 'invisible(Rcpp::compileAttributes())'
	Rscript tools/docs.R

# The help and the vignettes as web pages. Open build/site/index.html.
site: install
	tools/setup.sh docs site
	Rscript tools/site.R

format:
	git ls-files -co --exclude-standard '*.cpp' '*.h' | grep -v RcppExports | xargs clang-format -i

# STEPS picks from: format layers r strict tidy.
lint: install
	tools/setup.sh lint
	tools/lint.sh $(STEPS)

# ONLY is a regular expression for the rows; the map is the row "map". MAP names a PNG file for it.
# With HEAP=warm, glibc keeps the memory that R frees, so that page faults are not timed.
WARM_HEAP := MALLOC_MMAP_THRESHOLD_=1073741824 MALLOC_TRIM_THRESHOLD_=4294967296
bench: install
	tools/setup.sh bench
	Rscript tools/install-peers.R "$(PEERS)" bench
	-$(MAKE) -s build/openblas
	$(if $(filter warm,$(HEAP)),$(WARM_HEAP)) R_LIBS="$(PEERS):$$R_LIBS" \
	  FAIRDRAW_OPENBLAS="$$(find "$(CURDIR)/build/openblas" -name libopenblas.so.0)" \
	  Rscript inst/bench/run.R '$(ONLY)' $(or $(MAP),build/speed-map.png)

# It is only unpacked, since to install it would change the BLAS that R and the other peers use.
build/openblas:
	tools/platforms/unpack-debian.sh alone "$$(dpkg --print-architecture)" $@ libopenblas0-serial

# MANUAL=true also checks the PDF and HTML manuals, which need LaTeX and tidy.
check:
	tools/setup.sh build test docs check $(if $(MANUAL),manual)
	tools/check.sh $(if $(MANUAL),,--no-manual) $(CHECK_FLAGS)

clean:
	./cleanup
	rm -rf build src/*.so

# The rest are too slow for CI. CONTRIBUTING.md says what each is for.

# The recipes for targets, crew and mirai, which come from CRAN.
test-pipelines: install
	tools/setup.sh test pipelines
	Rscript tools/install-peers.R "$(PIPELINES)" pipelines
	NOT_CRAN=true R_LIBS="$(PIPELINES):$$R_LIBS" Rscript tools/test.R pipelines

test-install:
	tools/setup.sh build docs check
	tools/test-install.sh

test-newest-cran:
	tools/setup.sh build test newest-cran
	tools/newest-cran.sh

test-current-r:
	tools/setup.sh build check
	tools/current-r.sh

test-core:
	tools/setup.sh build core
	for target in clang avx512 aarch64 aarch64-clang s390x; do \
	  $(MAKE) -s -j$(JOBS) -f tools/core/Makefile TARGET=$$target known-answers || exit 1; \
	done

test-compilers:
	tools/setup.sh build test compilers
	tools/platforms/compiler.sh gcc-9 '$(FILTER)'
	tools/platforms/compiler.sh clang-libc++ '$(FILTER)'

test-windows:
	tools/setup.sh build windows
	tools/platforms/windows.sh $(STEPS)

test-arm64: install
	tools/setup.sh test arm64
	tools/platforms/arm64.sh both '$(FILTER)'

test-sanitizers: install
	tools/setup.sh test
	tools/sanitize.sh $(FILTER)

test-gctorture: install
	Rscript tools/gctorture.R

fuzz: install
	tools/setup.sh fuzz
	$(MAKE) -s -j$(JOBS) -f tools/core/fuzz.mk
	Rscript tools/fuzz.R

# SOURCE is aes, seeds or randu. TESTS lists dieharder's test numbers, or is "all".
battery: install
	tools/setup.sh battery
	Rscript inst/bench/dieharder.R $(or $(SOURCE),aes) $(or $(TESTS),all)
