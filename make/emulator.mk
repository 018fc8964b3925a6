# The CUDA build without a GPU: the same objects, linked with tests/emulator in place of libcudart.
.PHONY: test-emulated test-cuda-12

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
WRAPPED := cudaEventSynchronize sqlite3_libversion_number $(if $(filter 1,$(OPENCL)),access clGetDeviceInfo clGetKernelWorkGroupInfo clBuildProgram)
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

# Colab and many clusters have this toolkit.
CONDA ?= $(firstword $(shell command -v micromamba mamba conda))
CUDA_12 := $(abspath $(BUILD))/cuda-12.8
test-cuda-12: ## the kernels from conda-forge's nvcc 12.8, on the emulator
ifeq ($(CONDA),)
	@echo "test-cuda-12: skipped, since there is no micromamba, mamba or conda to fetch nvcc 12.8"
else
	test -x $(CUDA_12)/toolkit/bin/nvcc || $(CONDA) create -y -q -p $(CUDA_12)/toolkit -c conda-forge \
	    cuda-version=12.8 cuda-nvcc-impl cuda-cudart-static libcurand-dev
	+$(MAKE) --no-print-directory BUILD=$(CUDA_12) NVCC=$(CUDA_12)/toolkit/bin/nvcc CUDA=1 CUDA_ARCH=sm_75 OPENCL=0 MPI=0 \
	    $(CUDA_12)/mesopin-emulated
	$(CUDA_12)/mesopin-emulated selftest | tee $(CUDA_12)/selftest.txt
	test "$$(grep -c 'cuda .* agrees' $(CUDA_12)/selftest.txt)" = $(words $(MODELS))
endif
