# Long runs: benchmarks, and the data that is shipped.
.PHONY: bench atlas

BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c))
$(BUILD)/benchmark: $(BENCH_OBJECTS) $(LIBRARY_OBJECTS)
	@echo "  LINK  $@"
	@$(LINK) $^ $(LIBS) -o $@
-include $(BENCH_OBJECTS:.o=.d)

bench: all $(BUILD)/benchmark $(EMULATED) $(VENV)/ready ## the benchmarks; PARTS=... picks, AGAINST=COMMIT compares
ifdef AGAINST
	$(VENV)/bin/python bench/compare.py $(BUILD) $(AGAINST) $(PARTS)
else
ifneq ($(if $(PARTS),$(filter-out kernels dealing,$(PARTS)),all),)
	$(BUILD)/benchmark --scipy '$(VENV)/bin/python bench/scipy_count.py' $(filter-out kernels dealing,$(PARTS))
endif
ifneq ($(and $(EMULATED),$(filter kernels,$(or $(PARTS),kernels))),)
	$(PYTHON) bench/kernel_counts.py $(EMULATED)
endif
ifneq ($(and $(EMULATED),$(filter dealing,$(or $(PARTS),dealing))),)
	$(PYTHON) bench/dealing.py $(EMULATED)
endif
endif

NODE_RADII := 0.1:0.6:10:log,0.7:3:24,3.5,4,5,6,8,10
CHECK_RADII := 0.135,0.25,0.45,0.65,0.95,1.35,1.85,2.45,3.25,4.4,5.5,7
ATLAS_SWEEP = $(BUILD)/mesopin sweep --store $(BUILD)/atlas.db
atlas: $(BUILD)/mesopin ## recompute data/, in about two hours on two cores
	$(ATLAS_SWEEP) --length 20,40,80,160,400,1300,5000 --radius $(NODE_RADII) \
	    --tolerance 0.035 --output data/nodes_usual.csv
	$(ATLAS_SWEEP) --length 28,115,700,2600 --radius $(CHECK_RADII) \
	    --tolerance 0.035 --seed 2 --output data/checks_usual.csv
	$(ATLAS_SWEEP) --length 10 --radius $(NODE_RADII) --tolerance 0.035 --output data/nodes_short.csv
	$(ATLAS_SWEEP) --length 14 --radius $(CHECK_RADII) --tolerance 0.035 --seed 2 --output data/checks_short.csv
	$(ATLAS_SWEEP) --length 20000,100000 --radius 0.1:0.6:4:log,1,1.6,2.5,5,10 --tolerance 0.1 --output data/nodes_long.csv
	$(ATLAS_SWEEP) --length 10000,45000 --radius 0.135,0.45,0.8,1.25,2,3.5,7 --tolerance 0.1 --seed 2 \
	    --output data/checks_long.csv
