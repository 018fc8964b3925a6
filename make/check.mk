# Tests and the other checks. Builds with other flags go to folders below $(BUILD).
COMMA := ,
.PHONY: test quick check lint format generate test-python test-sanitizers test-arm64 test-oclgrind test-minimal validate fuzz

TEST_SOURCES := $(filter-out tests/fuzz/% tests/cross/% tests/ranks/% tests/release/% tests/emulator/% tests/emulated/%,$(wildcard tests/*.c tests/*/*.c))
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
TEST_LIBS := -lcunit $(if $(filter 1,$(CUDA)),$(addprefix -L,$(CUDA_LIBRARIES)) -lcurand \
    $(addprefix -Wl$(COMMA)-rpath$(COMMA),$(CUDA_LIBRARIES)))
C_FILES := $(shell find $(wildcard include host kernels tests bench examples) -name '*.[ch]' -o -name '*.cu')
EMULATED := $(if $(filter 1,$(CUDA)),$(BUILD)/mesopin-emulated)
WITHIN = $(MAKE) --no-print-directory CUDA=0 MPI=0

$(TEST_OBJECTS): private COMPILE += -Itests
$(BUILD)/unit-tests: $(TEST_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS) $(TEST_LIBS) -o $@
-include $(TEST_OBJECTS:.o=.d) $(BUILD)/tests/ranks/toy_on_ranks.d

$(BUILD)/tests/ranks/toy_on_ranks.o: private COMPILE += -Itests
$(BUILD)/toy-on-ranks: $(addprefix $(BUILD)/,tests/ranks/toy_on_ranks.o tests/support/toy.o host/cli/ranks.o host/cli/shares.o) \
    $(LIBRARY_OBJECTS)
	@$(LINK) $^ $(LIBS) $(CLI_LIBS) -o $@

test: $(BUILD)/unit-tests ## the CUnit suite; SUITES="a b" picks suites, or single tests by name
	$(BUILD)/unit-tests $(SUITES)

validate: $(BUILD)/unit-tests test-cuda-12 ## every reference average, and nvcc 12.8, in about half an hour on two cores
	$(BUILD)/unit-tests validation flexible_validation moving_validation step_validation element_validation coverage_validation

# clang-tidy sees only the sources that differ from the last commit.
quick: ## the everyday check, in under five minutes: no CUDA, MPI, sanitizers or installing
	+$(WITHIN) BUILD=$(BUILD)/quick VENV=$(VENV) SUITES=--light all test lint \
	    TIDY_SOURCES="$$(git diff --name-only --diff-filter=d HEAD -- '*.c' | xargs)"
	MESOPIN_BUILD=$(abspath $(BUILD))/quick $(VENV)/bin/python -m pytest -q \
	    $(addprefix python/tests/test_,$(addsuffix .py,package tables figures terminal))

# Most checks use one core, so they run side by side, the longest first.
check: all $(EMULATED) $(BUILD)/unit-tests $(BUILD)/toy-on-ranks $(BUILD)/benchmark $(VENV)/ready ## all that CI runs besides make test
	@$(MAKE) --no-print-directory --output-sync=recurse --assume-old=$(BUILD)/flags \
	    test-python test-emulated test-sanitizers test-minimal test-arm64 test-oclgrind lint

$(VENV)/ready: python/requirements-dev.txt python/requirements-wheel.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

test-python: all $(EMULATED) $(BUILD)/toy-on-ranks $(VENV)/ready ## the Python package, the command, MPI and installing; ONLY=WORD picks
	MESOPIN_BUILD=$(abspath $(BUILD)) $(VENV)/bin/python -m pytest -q $(if $(ONLY),-k '$(ONLY)')

TIDY_SOURCES ?= $(filter %.c,$(C_FILES))
TIDY_STAMPS := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter-out $(if $(EMULATED),,tests/emulat%),$(TIDY_SOURCES)))
$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) -Itests > $@.log 2>&1 || { cat $@.log; false; }
	@touch $@

lint: $(TIDY_STAMPS) $(VENV)/ready ## clang-format, clang-tidy, ruff and mypy
	@clang-format --dry-run --Werror $(C_FILES)
	$(PYTHON) make/check_includes.py
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

format: $(VENV)/ready ## reformat the sources
	@clang-format -i $(C_FILES)
	$(VENV)/bin/ruff format .

generate: all $(VENV)/ready ## remake the files that come from the lists of options and columns
	MESOPIN_BUILD=$(BUILD) PYTHONPATH=python $(VENV)/bin/python make/signatures.py | \
	    $(VENV)/bin/ruff format --stdin-filename _commands.pyi > python/mesopin/_commands.pyi
	sed -i '/^| column | unit/,$$d' docs/glossary.md
	$(BUILD)/mesopin --glossary >> docs/glossary.md
	MESOPIN_BUILD=$(BUILD) PYTHONPATH=python $(VENV)/bin/python make/reference.py $(BUILD)/mesopin docs/commands

test-oclgrind: $(BUILD)/unit-tests ## the kernels, checked for races
	@rm -f $(BUILD)/oclgrind.log
	oclgrind --data-races --check-api --build-options -cl-opt-disable --log $(BUILD)/oclgrind.log \
	    $(BUILD)/unit-tests simulator
	@! grep -m 20 . $(BUILD)/oclgrind.log

ADDRESS_FLAGS := -O2 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# All new memory starts near INT32_MIN, so that arithmetic on what was never written overflows on every run.
POISONED_HEAP := ASAN_OPTIONS=malloc_fill_byte=128:max_malloc_fill_size=2147483647
test-sanitizers: ## ASan, LeakSanitizer, UBSan and TSan
	+$(POISONED_HEAP) LSAN_OPTIONS=suppressions=tests/leaks.supp:print_suppressions=0 \
	    $(WITHIN) BUILD=$(BUILD)/address CFLAGS='$(ADDRESS_FLAGS)' SUITES=--light test
	+$(WITHIN) BUILD=$(BUILD)/thread OPENCL=0 CFLAGS='-O1 -g1 -fsanitize=thread' $(BUILD)/thread/unit-tests
	setarch -R $(BUILD)/thread/unit-tests threads

# The back ends need no library, so they cross-compile without an arm64 system.
CROSS_SOURCES := $(addprefix host/base/,array.c error.c parallel.c text.c) host/physics/potential.c \
    $(filter-out %/engine.c %/timing.c %/store.c %/atlas.c %/estimator.c %/models.c \
    %/study.c %/line/rows.c %/moving/rows.c %/thresholds.c %/drift.c,$(filter host/lattice/% host/engine/% \
    host/models/%,$(LIBRARY_SOURCES))) tests/cross/records.c tests/support/cases.c tests/support/csv.c
$(BUILD)/cross/records-arm64: CROSS_CC := aarch64-linux-gnu-gcc -static -idirafter /usr/include
$(BUILD)/cross/records-native: CROSS_CC := $(CC)
$(BUILD)/cross/records-%: $(CROSS_SOURCES) $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	@$(CROSS_CC) $(filter-out -DMESOPIN_%,$(LANGUAGE)) -Itests $(OWN_CFLAGS) -O2 $(CROSS_SOURCES) -lm -o $@

test-arm64: $(BUILD)/cross/records-arm64 $(BUILD)/cross/records-native ## the same records on arm64, and on a CPU without AVX
	$(BUILD)/cross/records-native > $(BUILD)/cross/native.txt
	qemu-aarch64 $(BUILD)/cross/records-arm64 > $(BUILD)/cross/arm64.txt
	qemu-x86_64 -cpu Nehalem $(BUILD)/cross/records-native > $(BUILD)/cross/old.txt
	cmp $(BUILD)/cross/native.txt $(BUILD)/cross/arm64.txt
	cmp $(BUILD)/cross/native.txt $(BUILD)/cross/old.txt

test-minimal: ## a build with clang, and without CUDA, OpenCL and MPI; and a short fuzz
	+$(WITHIN) BUILD=$(BUILD)/minimal OPENCL=0 CC=clang CFLAGS=-O1 $(BUILD)/minimal/mesopin
	$(BUILD)/minimal/mesopin selftest
	$(MAKE) --no-print-directory fuzz FUZZ_SECONDS=10

FUZZ_SECONDS ?= 600
$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/readers.o $(LIBRARY_OBJECTS)
	@$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: ## libFuzzer on the readers and the list syntax, for FUZZ_SECONDS
	+$(WITHIN) BUILD=$(BUILD)/fuzz OPENCL=0 CC=clang CFLAGS='$(ADDRESS_FLAGS) -O1 -fsanitize=fuzzer-no-link' $(BUILD)/fuzz/fuzzer
	@mkdir -p $(BUILD)/fuzz/corpus
	$(BUILD)/fuzz/fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=10 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus tests/data/inputs
