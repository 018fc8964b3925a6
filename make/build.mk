# The library and the command.
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy

# Results must not depend on whether the compiler fuses a multiplication with an addition.
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-missing-field-initializers
LANGUAGE := -std=c11 -D_GNU_SOURCE -Iinclude -Ihost -Ikernels
OWN_CFLAGS := $(WARNINGS) $(if $(WERROR),-Werror) -ffp-contract=off -fno-math-errno -fPIC -fvisibility=hidden -pthread
LIBS := -lgsl -lgslcblas -lsqlite3 -lm -pthread

LIBRARY_SOURCES := $(filter-out host/cli/%,$(wildcard host/*/*.c host/*/*/*.c))
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded/atlas_table.o $(BUILD)/embedded/atlas_checks.o
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard host/cli/*.c))

ifeq ($(CUDA),1)
LANGUAGE += -DMESOPIN_CUDA $(addprefix -isystem ,$(CUDA_INCLUDES))
LIBRARY_OBJECTS += $(BUILD)/kernels/launch.o
# The static runtime looks for the driver only when asked, so the program starts without one.
CUDA_RUNTIME := $(addprefix -L,$(CUDA_LIBRARIES)) -lcudart_static -ldl -lrt
endif
ifeq ($(OPENCL),1)
LANGUAGE += -DMESOPIN_OPENCL
LIBRARY_OBJECTS += $(BUILD)/embedded/kernel_source.o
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
NVCC_FLAGS := $(addprefix -I,$(CUDA_INCLUDES)) -O3 -prec-sqrt=false -ftz=true $(if $(WERROR),-Werror all-warnings)

# ptxas's report of registers and shared memory is kept beside the object.
$(BUILD)/kernels/launch.o: $(wildcard kernels/*) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  NVCC  kernels/launch.cu ($(CUDA_ARCH))"
	@$(NVCC) $(CUDA_TARGETS) $(NVCC_FLAGS) -Xptxas -v,-warn-spills \
	    -Xcompiler -fPIC,-fvisibility=hidden,-fno-exceptions,-fno-threadsafe-statics \
	    -c kernels/launch.cu -o $@ 2> $(@D)/ptxas.txt || { cat $(@D)/ptxas.txt >&2; false; }

# Turns the standard input into a C string named after the target.
EMBED = mkdir -p $(@D); { echo 'const char $(basename $(@F))[] = {'; od -An -v -td1 | sed 's/[0-9][0-9]*/&,/g'; \
    echo '0};'; } | $(COMPILE) -x c -c - -o $@

# In the order in which they include one another.
OPENCL_SOURCES := $(addprefix kernels/,prelude.h geometry.h cubes.h job.h block.h bins.h band.h copies.h marks.h \
    sites.cu rows.cu tile.cu screen.cu candidates.cu clusters.cu)
$(BUILD)/embedded/kernel_source.o: $(OPENCL_SOURCES) $(BUILD)/flags
	@grep -hv '^.include "' $(OPENCL_SOURCES) | { $(EMBED); }
$(BUILD)/embedded/atlas_table.o: data/atlas.csv $(BUILD)/flags
	@{ $(EMBED); } < $<
$(BUILD)/embedded/atlas_checks.o: data/atlas_checks.csv $(BUILD)/flags
	@{ $(EMBED); } < $<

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
