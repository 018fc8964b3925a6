# mesopin. `make help` lists the targets; docs/install.md describes the variables.
MAKEFLAGS += --no-builtin-rules
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || echo 2)
endif

VERSION := $(shell sed -n 's/^.define MESOPIN_VERSION "\(.*\)"/\1/p' include/mesopin.h)
# Conda's compilers export BUILD as the name of the system, and CFLAGS with -O2. They cannot link the system's MPI.
ifeq ($(origin BUILD)$(findstring -conda,$(BUILD)),environment-conda)
BUILD := build
CFLAGS += -O3
MPICC ?= $(CONDA_PREFIX)/bin/mpicc
endif
BUILD ?= build
PYTHON ?= python3
VENV ?= $(BUILD)/venv

.PHONY: all help deps dev-deps run clean
.DELETE_ON_ERROR:

# What the build finds depends on what `deps` installs, and `clean` must not race it, so with either of them the
# goals run one after another, each in a make of its own.
ifneq ($(and $(filter deps dev-deps clean,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)
.NOTPARALLEL:
.PHONY: $(MAKECMDGOALS)
$(MAKECMDGOALS):
	@$(MAKE) --no-print-directory -j$(shell nproc) $@
else

all: $(BUILD)/mesopin $(BUILD)/libmesopin.so $(BUILD)/libmesopin.a ## the command and the libraries
	@$(SAY_FOUND)

include make/find.mk make/build.mk make/install.mk make/check.mk make/emulator.mk make/measure.mk

deps: ## install the Debian or Ubuntu packages that are missing
	@make/deps.sh

dev-deps: ## the same, with those for `make check`
	@make/deps.sh --dev

run: $(BUILD)/mesopin ## the force in the five zones of the crust, at full resolution
	$(BUILD)/mesopin force --beta 3 --length 1000

clean: ## remove what was built
	rm -rf $(BUILD) dist

help:
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile make/*.mk | expand -t 17

endif
