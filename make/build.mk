# The library and the command.
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy
ifneq ($(filter -Ofast -ffast-math,$(LDFLAGS)),)
$(error mesopin needs exact rounding: take -Ofast and -ffast-math out of LDFLAGS)
endif

# Results must not depend on whether the compiler fuses a multiplication with an addition.
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-missing-field-initializers
LANGUAGE := -std=c11 -D_GNU_SOURCE -Iinclude -Ihost -Ikernels
OWN_CFLAGS := $(WARNINGS) $(if $(WERROR),-Werror) -ffp-contract=off -fno-math-errno -fPIC -fvisibility=hidden -pthread
LIBS := -lgsl -lgslcblas -lsqlite3 -lz $(ICONV_LIBS) -lm -pthread

LIBRARY_SOURCES := $(filter-out host/cli/%,$(wildcard host/*/*.c host/*/*/*.c host/*/*/*/*.c))
MODELS := $(patsubst kernels/%/launch.cu,%,$(wildcard kernels/*/launch.cu))
KERNEL_FILES := $(wildcard kernels/*/*)
ATLAS_OBJECTS := $(foreach model,rigid flexible,$(BUILD)/embedded/$(model)_nodes.o $(BUILD)/embedded/$(model)_checks.o)
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(ATLAS_OBJECTS)
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard host/cli/*.c))

ifeq ($(CUDA),1)
LANGUAGE += -DMESOPIN_CUDA $(addprefix -isystem ,$(CUDA_INCLUDES))
LIBRARY_OBJECTS += $(MODELS:%=$(BUILD)/kernels/%.o)
# The static runtime looks for the driver only when asked, so the program starts without one.
CUDA_RUNTIME := $(addprefix -L,$(CUDA_LIBRARIES)) -lcudart_static -ldl -lrt
endif
ifeq ($(OPENCL),1)
LANGUAGE += -DMESOPIN_OPENCL
LIBRARY_OBJECTS += $(MODELS:%=$(BUILD)/embedded/%_source.o)
LIBS += -lOpenCL
endif
ifeq ($(MPI),1)
LANGUAGE += -DMESOPIN_MPI $(MPI_INCLUDES)
CLI_LIBS := $(MPI_LIBS)
endif

LIBS_BESIDE_CUDA := $(LIBS)
LIBS += $(CUDA_RUNTIME)

COMPILE := $(CC) $(LANGUAGE) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK := $(CC) $(CFLAGS) $(LDFLAGS)
SONAME := libmesopin.so.$(firstword $(subst ., ,$(VERSION)))

# Rewritten only when the flags change, which then rebuilds everything.
.PHONY: always
$(BUILD)/flags: always
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS) $(CUDA_TARGETS)' | cmp -s - $@ || echo '$(COMPILE) $(LDFLAGS) $(CUDA_TARGETS)' > $@

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# A square root only proposes (see geometry.h), so the fast one serves.
NVCC_FLAGS := -Ikernels $(addprefix -I,$(CUDA_INCLUDES)) -O3 -prec-sqrt=false $(if $(WERROR),-Werror all-warnings)

# A bending vortex is chaotic, so its kernels must round exactly as the CPU does.
EXACT_KERNELS := $(foreach model,flexible moving,$(addprefix $(BUILD)/kernels/$(model),.o .ptx .newest.ptx))
$(EXACT_KERNELS): NVCC_FLAGS += --fmad=false
$(filter-out $(EXACT_KERNELS),$(foreach ending,.o .ptx .newest.ptx,$(MODELS:%=$(BUILD)/kernels/%$(ending)))): NVCC_FLAGS += -ftz=true

# ptxas's reports of registers and shared memory are kept beside the objects, and together in ptxas.txt.
$(BUILD)/kernels/%.o: kernels/%/launch.cu $(KERNEL_FILES) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  NVCC  $< ($(CUDA_ARCH))"
	@$(NVCC) $(CUDA_TARGETS) $(NVCC_FLAGS) -Xptxas -v,-warn-spills \
	    -Xcompiler -fPIC,-fvisibility=hidden,-fno-exceptions,-fno-threadsafe-statics \
	    -c $< -o $@ 2> $(@:.o=.ptxas) || { cat $(@:.o=.ptxas) >&2; false; }
$(BUILD)/kernels/ptxas.txt: $(MODELS:%=$(BUILD)/kernels/%.o)
	@cat $(^:.o=.ptxas) > $@
all: $(if $(filter 1,$(CUDA)),$(BUILD)/kernels/ptxas.txt)

# Turns the standard input into a C string named after the target.
EMBED = mkdir -p $(@D); { echo 'const char $(basename $(@F))[] = {'; tr -d '\r' | od -An -v -td1 | \
    sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } | $(COMPILE) -x c -c - -o $@

$(BUILD)/embedded/%_source.o: kernels/%/launch.cu $(KERNEL_FILES) $(BUILD)/flags
	@awk -f make/inline.awk $< | { $(EMBED); }

# rigid_nodes.o holds the rows of data/rigid/nodes*.csv, without their comments and headings.
$(ATLAS_OBJECTS): $(BUILD)/embedded/%.o: $(wildcard data/*/*.csv) $(BUILD)/flags
	@grep -h '^[^#].*[0-9]' data/$(subst _,/,$*)*.csv | { $(EMBED); }

$(BUILD)/mesopin: $(CLI_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS) $(CLI_LIBS) -o $@

$(BUILD)/libmesopin.so: $(LIBRARY_OBJECTS) make/exports.map
	@echo "  LINK  $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=make/exports.map $(LIBRARY_OBJECTS) $(LIBS) -o $@
	@ln -sf libmesopin.so $(BUILD)/$(SONAME)

# One object, so that the internal names can be made local and cannot clash with a program's own.
$(BUILD)/libmesopin.a: $(LIBRARY_OBJECTS)
	@echo "  AR    $@"
	@$(CC) -r -nostdlib $^ -o $(BUILD)/libmesopin.o
	@$(OBJCOPY) --wildcard --keep-global-symbol='mesopin_*' $(BUILD)/libmesopin.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/libmesopin.o

-include $(LIBRARY_OBJECTS:.o=.d) $(CLI_OBJECTS:.o=.d)
