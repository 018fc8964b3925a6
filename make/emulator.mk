# The CUDA build without a GPU: the same objects, linked with tests/emulator in place of libcudart.
.PHONY: test-emulated

ifeq ($(CUDA),1)
EMULATOR_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/emulator/*.c)) $(BUILD)/embedded/kernel_ptx.o
EMULATED_TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/emulated/*.c))
$(EMULATOR_OBJECTS) $(EMULATED_TEST_OBJECTS): private COMPILE += -Itests
-include $(EMULATOR_OBJECTS:.o=.d) $(EMULATED_TEST_OBJECTS:.o=.d)

# For nvcc's default architecture, its oldest: the PTX from which ptxas makes that part of each object.
$(BUILD)/kernels/%.ptx: kernels/%/launch.cu $(KERNEL_FILES) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  NVCC  $< (PTX)"
	@$(NVCC) $(NVCC_FLAGS) -ptx $< -o $@
$(BUILD)/kernels/launch.ptx: $(MODELS:%=$(BUILD)/kernels/%.ptx)
	@cat $^ > $@
$(BUILD)/embedded/kernel_ptx.o: $(BUILD)/kernels/launch.ptx
	@{ $(EMBED); } < $<

$(BUILD)/mesopin-emulated: $(CLI_OBJECTS) $(LIBRARY_OBJECTS) $(EMULATOR_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS_BESIDE_CUDA) $(CLI_LIBS) -o $@

# tests/emulated/test_machines.c stands between the library and these.
WRAPPED := cudaEventSynchronize $(if $(filter 1,$(OPENCL)),access clGetDeviceInfo)
$(BUILD)/emulated-tests: $(EMULATED_TEST_OBJECTS) $(filter $(BUILD)/tests/main.o $(BUILD)/tests/support/%,$(TEST_OBJECTS)) \
    $(LIBRARY_OBJECTS) $(EMULATOR_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $(addprefix -Wl$(COMMA)--wrap=,$(WRAPPED)) $^ $(LIBS_BESIDE_CUDA) -lcunit -o $@

test-emulated: $(BUILD)/emulated-tests ## the CUDA build on the emulator; SUITES="a b" picks
	$(BUILD)/emulated-tests $(SUITES)
else
test-emulated:
	@echo "test-emulated: skipped, since this build has no CUDA"

$(BUILD)/mesopin-emulated:
	@echo "The emulator runs what nvcc makes, and this build has no CUDA." >&2; false
endif
