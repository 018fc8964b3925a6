# Looks for CUDA, OpenCL and MPI. Each is used if it is found; set it to 0 to leave it out.
NVCC ?= $(or $(shell command -v nvcc),$(wildcard /usr/local/cuda/bin/nvcc))
CUDA_ARCH ?= all-major
MPICC ?= mpicc

# NVCC may carry flags or be a wrapper, so nvcc itself is asked where its toolkit is.
ifneq ($(CUDA),0)
NVCC_SETTINGS := $(if $(NVCC),$(shell $(NVCC) --dryrun -E -x cu /dev/null 2>&1 | \
    sed -n -E 's/^.. (TOP=.*)/\1/p; s/^.. (INCLUDES|LIBRARIES)=//p' | tr -d '"'))
NVCC_VERSION := $(if $(NVCC_SETTINGS),$(shell $(NVCC) --version | sed -n 's/.*release \([0-9.]*\).*/\1/p'))
endif
nvcc_setting = $(abspath $(patsubst $(1)%,%,$(filter $(1)%,$(NVCC_SETTINGS))))
CUDA_TOP := $(call nvcc_setting,TOP=)

# The HPC SDK keeps cuRAND in math_libs, beside the toolkit.
CURAND_FOLDERS := $(call nvcc_setting,-I) \
    $(abspath $(addprefix $(CUDA_TOP)/,../../math_libs/$(NVCC_VERSION)/include ../../math_libs/include ../math_libs/include)) \
    /usr/include
CURAND_INCLUDE := $(patsubst %/curand_kernel.h,%,$(firstword $(wildcard $(CURAND_FOLDERS:=/curand_kernel.h))))
CUDA_INCLUDES := $(filter-out /usr/include,$(sort $(call nvcc_setting,-I) $(CURAND_INCLUDE)))
CUDA_LIBRARIES := $(sort $(filter-out %/stubs,$(call nvcc_setting,-L)) \
    $(if $(filter $(call nvcc_setting,-I) /usr/include,$(CURAND_INCLUDE)),,$(wildcard $(dir $(CURAND_INCLUDE))lib64)))

CUDA_LACKS := $(strip $(if $(NVCC),$(if $(NVCC_VERSION),$(if $(CURAND_INCLUDE),,cuRAND's headers were not found),\
    $(firstword $(NVCC)) does not run),no nvcc on the PATH))
CUDA ?= $(if $(CUDA_LACKS),0,1)

# nvcc knows all-major from 11.5. Before that, each major architecture is named, with PTX for the last.
CUDA_TARGETS := -arch=$(CUDA_ARCH)
ifneq ($(and $(filter all-major,$(CUDA_ARCH)),$(filter 10.% 11.0 11.1 11.2 11.3 11.4,$(NVCC_VERSION))),)
MAJORS := 50 60 70 $(if $(filter 11.%,$(NVCC_VERSION)),80)
CUDA_TARGETS := $(foreach major,$(MAJORS),-gencode arch=compute_$(major),code=sm_$(major)) \
    -gencode arch=compute_$(lastword $(MAJORS)),code=compute_$(lastword $(MAJORS))
endif

OPENCL_LACKS := $(shell $(CC) -E -DCL_TARGET_OPENCL_VERSION=120 -include CL/cl.h -x c /dev/null >/dev/null 2>&1 || \
    echo no CL/cl.h)
OPENCL ?= $(if $(OPENCL_LACKS),0,1)

# Conda has GNU's libiconv, whose header hides that of the C library.
ICONV_LIBS := $(if $(shell $(CC) $(CPPFLAGS) -E -dM -include iconv.h -x c /dev/null 2>/dev/null | grep _LIBICONV_VERSION),-liconv)

# The wrappers of Open MPI, MPICH and its relatives all print their command line for -show.
MPI_LINE := $(if $(filter 0,$(MPI)),,$(subst ",,$(shell $(MPICC) -show 2>/dev/null)))
MPI_INCLUDES := $(patsubst -I%,-isystem %,$(filter -I%,$(MPI_LINE)))
MPI_LIBS := $(filter-out -I% -f% -D%,$(wordlist 2,$(words $(MPI_LINE)),$(MPI_LINE)))
MPI_LACKS := $(if $(MPI_LINE),,no $(MPICC) that answers -show)
MPI ?= $(if $(MPI_LACKS),0,1)

ifneq ($(filter 1,$(if $(CUDA_LACKS),$(CUDA)) $(if $(OPENCL_LACKS),$(OPENCL)) $(if $(MPI_LACKS),$(MPI))),)
$(warning a part that was set to 1 was not found: $(CUDA_LACKS) $(OPENCL_LACKS) $(MPI_LACKS))
endif

# Arguments: the variable, its name in words, and what was found.
finding = $(if $(filter 1,$($(1))),with $(2)$(3),without $(2) ($(if $(filter file,$(origin $(1))),$($(1)_LACKS),$(1)=0)))
SAY_FOUND = echo "mesopin $(VERSION): $(call finding,CUDA,CUDA, $(NVCC_VERSION) ($(CUDA_ARCH))),\
    $(call finding,OPENCL,OpenCL), $(call finding,MPI,MPI, ($(MPICC)))"

.PHONY: found
found: ## say which of CUDA, OpenCL and MPI a build would use
	@$(SAY_FOUND)
