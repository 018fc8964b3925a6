# Long runs: benchmarks, and the data that is shipped.
.PHONY: bench atlas

BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c))
$(BUILD)/benchmark: $(BENCH_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS) -o $@
-include $(BENCH_OBJECTS:.o=.d)

bench: $(BUILD)/benchmark $(BUILD)/mesopin $(EMULATED) $(VENV)/ready ## every back end beside SciPy and the reference; PARTS=... picks
ifneq ($(if $(PARTS),$(filter-out kernels,$(PARTS)),all),)
	$(BUILD)/benchmark --scipy '$(VENV)/bin/python bench/scipy_count.py' $(filter-out kernels,$(PARTS))
endif
ifneq ($(and $(EMULATED),$(filter kernels,$(or $(PARTS),kernels))),)
	$(PYTHON) bench/kernel_counts.py $(EMULATED)
endif

ATLAS_SWEEP = $(BUILD)/mesopin sweep --store $(BUILD)/atlas.db
atlas: $(BUILD)/mesopin ## recompute data/, in about an hour on two cores
	$(ATLAS_SWEEP) --length 20,40,80,160,400,1300,5000 --radius 0.1:0.6:10:log,0.7:3:24,3.5,4,5,6,8,10 \
	    --tolerance 0.035 --output data/atlas.csv
	$(ATLAS_SWEEP) --length 28,115,700,2600 --radius 0.135,0.25,0.45,0.65,0.95,1.35,1.85,2.45,3.25,4.4,5.5,7 \
	    --tolerance 0.035 --seed 2 --output data/atlas_checks.csv
