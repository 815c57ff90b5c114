# Builds the layers below the glue without R. Run it from the top folder:
#   make -f tools/core/Makefile TARGET=... known-answers   (or agreement, or timing)
# TARGET is one of:
#   native, clang   this machine
#   avx512          an emulated Ice Lake, in Bochs
#   aarch64, s390x  in qemu
#   aarch64-clang   in qemu, with the AES instructions assumed, as on Apple's CPUs
#   windows         MinGW-w64, under wine
OUT := build/core/$(TARGET)
FLAGS := -std=c++17 -O2 -ffp-contract=off -Isrc -Wall -Wextra -Werror -MMD
PLATFORMS := tools/platforms

ifeq ($(TARGET),native)
  CXX := g++
else ifeq ($(TARGET),clang)
  CXX := clang++
else ifeq ($(TARGET),avx512)
  CXX := g++
  LINK := -static -Wl,--no-warnings
  RUN := $(PLATFORMS)/bochs.sh
else ifeq ($(TARGET),windows)
  CXX := x86_64-w64-mingw32-g++-posix
  OPENSSL := build/platforms/windows-openssl
  VECTOR_FLAGS := $(shell $(PLATFORMS)/vector-flags.sh $(CXX))
  FLAGS += -isystem $(OPENSSL)/usr/include $(VECTOR_FLAGS)
  LINK := -static -L$(OPENSSL)/usr/lib
  SYSTEM_LIBS := -lws2_32 -lcrypt32
  EXE := .exe
  RUN := WINEPREFIX="$(CURDIR)/build/platforms/wine" WINEDEBUG=-all wine
else
  CPU := $(TARGET:-clang=)
  CXX := $(CPU)-linux-gnu-g++
  ifeq ($(TARGET),aarch64-clang)
    CXX := clang++ --target=aarch64-linux-gnu -march=armv8-a+crypto
  endif
  OPENSSL := build/platforms/openssl-$(CPU:aarch64=arm64)
  FLAGS += -Wno-psabi -isystem $(OPENSSL)/usr/include -isystem $(OPENSSL)/usr/include/$(CPU)-linux-gnu
  LINK := -static -L$(OPENSSL)/usr/lib/$(CPU)-linux-gnu
  LINK += $(if $(findstring clang,$(CXX)),,-Wl,--no-warnings)
  RUN := qemu-$(CPU)
endif

objects = $(patsubst %.cpp,$(OUT)/%.o,$(shell find $(1) -name '*.cpp'))
KERNELS := $(call objects,src/kernels)
CORE := $(KERNELS) $(call objects,src/stream src/algorithms)

.PHONY: known-answers agreement timing glue
.PRECIOUS: build/platforms/openssl-%

known-answers: agreement $(OUT)/known_answers$(EXE)
	$(RUN) $(OUT)/known_answers$(EXE) tests/testthat/fixtures/known-answers.txt

agreement timing: %: $(OUT)/%$(EXE)
	$(RUN) $<

# Compiles all else, given the folders of R's, Rcpp's and the libraries' headers. It links nothing.
GLUE := $(filter-out $(CORE) $(OUT)/src/units/%,$(call objects,src))
glue: $(GLUE)
glue: FLAGS += -O0 -Wno-cast-function-type -Iinst/include $(addprefix -isystem ,$(GLUE_HEADERS)) \
  -DRCPP_NO_MODULES -DRCPP_NO_SUGAR -DRCPP_NO_R_HEADERS_CHECK -DRCPP_PARALLEL_USE_TBB=1

$(OUT)/agreement$(EXE): $(OUT)/tools/core/agreement.o $(KERNELS)
$(OUT)/known_answers$(EXE): $(OUT)/tools/core/known_answers.o $(CORE)
$(OUT)/timing$(EXE): $(OUT)/tools/core/timing.o $(KERNELS) $(call objects,src/stream \
  src/algorithms/draws \
  $(addprefix src/algorithms/sampling/,binned_sample.cpp sparse_sample.cpp without_replacement.cpp))
$(OUT)/agreement$(EXE) $(OUT)/known_answers$(EXE) $(OUT)/timing$(EXE):
	$(CXX) $(FLAGS) $^ $(LINK) -lcrypto $(SYSTEM_LIBS) -pthread -o $@

$(OUT)/%.o: %.cpp | $(OPENSSL)
	mkdir -p $(@D)
	$(CXX) $(FLAGS) -c $< -o $@

build/platforms/openssl-%:
	$(PLATFORMS)/unpack-debian.sh alone $* $@ libssl-dev

build/platforms/windows-openssl:
	$(PLATFORMS)/windows-openssl.sh $@

-include $(shell find $(OUT) -name '*.d' 2>/dev/null)
