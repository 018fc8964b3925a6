# The CUDA build without a GPU: the same objects, linked with tests/emulator in place of libcudart.
.PHONY: test-emulated

ifeq ($(CUDA),1)
EMULATOR_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/emulator/*.c)) $(BUILD)/embedded/kernel_ptx.o
EMULATED_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/emulated/*.c))
$(EMULATOR_OBJECTS) $(EMULATED_TEST_OBJECTS): private COMPILE += -Itests
-include $(EMULATOR_OBJECTS:.o=.d) $(EMULATED_TEST_OBJECTS:.o=.d)

# The PTX for nvcc's default architecture, its oldest, is built in. That for its newest differs in nearly every line.
NEWEST_ARCH = $(shell $(NVCC) --list-gpu-arch | sort -V | tail -n 1)
$(BUILD)/kernels/%.ptx: kernels/%/launch.cu $(KERNEL_FILES) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  NVCC  $< (PTX)"
	@$(NVCC) $(NVCC_FLAGS) -ptx $< -o $@
$(BUILD)/kernels/%.newest.ptx: kernels/%/launch.cu $(KERNEL_FILES) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  NVCC  $< (PTX, $(NEWEST_ARCH))"
	@$(NVCC) $(NVCC_FLAGS) -arch=$(NEWEST_ARCH) -ptx $< -o $@
$(BUILD)/kernels/launch.ptx: $(MODELS:%=$(BUILD)/kernels/%.ptx)
$(BUILD)/kernels/newest.ptx: $(MODELS:%=$(BUILD)/kernels/%.newest.ptx)
$(BUILD)/kernels/launch.ptx $(BUILD)/kernels/newest.ptx:
	@cat $^ > $@
$(BUILD)/embedded/kernel_ptx.o: $(BUILD)/kernels/launch.ptx
	@{ $(EMBED); } < $<

$(BUILD)/mesopin-emulated: $(CLI_OBJECTS) $(LIBRARY_OBJECTS) $(EMULATOR_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS_BESIDE_CUDA) $(CLI_LIBS) -o $@

# tests/emulated/test_machines.c stands between the library and these.
WRAPPED := cudaEventSynchronize sqlite3_libversion_number $(if $(filter 1,$(OPENCL)),access clGetDeviceInfo clBuildProgram)
$(BUILD)/emulated-tests: $(EMULATED_TEST_OBJECTS) $(filter $(BUILD)/tests/main.o $(BUILD)/tests/support/%,$(TEST_OBJECTS)) \
    $(LIBRARY_OBJECTS) $(EMULATOR_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $(addprefix -Wl$(COMMA)--wrap=,$(WRAPPED)) $^ $(LIBS_BESIDE_CUDA) -lcunit -o $@

test-emulated: $(BUILD)/emulated-tests $(BUILD)/kernels/newest.ptx ## the CUDA build on the emulator; SUITES="a b" picks
	$(BUILD)/emulated-tests $(SUITES)
	$(if $(SUITES),,MESOPIN_EMULATOR_PTX=$(BUILD)/kernels/newest.ptx $(BUILD)/emulated-tests agreement)
else
test-emulated:
	@echo "test-emulated: skipped, since this build has no CUDA"

$(BUILD)/mesopin-emulated:
	@echo "The emulator runs what nvcc makes, and this build has no CUDA." >&2; false
endif
